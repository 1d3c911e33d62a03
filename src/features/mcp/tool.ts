import type { ImageContent, TextContent } from '@modelcontextprotocol/server';
import { z } from 'zod';
import type { Scope } from '../../foundation/base/actor.js';
import { looseBoolean } from '../../foundation/base/loose.js';
import type { CallContext, Method, Parameters, ValuesOf } from '../../protocol/api/method.js';

export type Content = TextContent | ImageContent;

/** `destroys` if something that is current may go. It stays in the history all the same. */
export type Effect = 'reads' | 'adds' | 'destroys';

type ArgumentsOf<Params extends Parameters> = { [Name in keyof Params]?: z.input<Params[Name]> };

export interface ToolContext {
  /** Through the dispatcher, so with every check and event that any call has. It throws the method's fault. */
  readonly call: <Params extends Parameters, Result extends z.ZodType>(
    method: Method<Params, Result>,
    params: ArgumentsOf<Params>,
  ) => Promise<z.output<Result>>;
  readonly request: CallContext;
}

/** One job of an assistant's, done by calling methods. */
export interface Tool<Params extends Parameters = Parameters> {
  readonly name: string;
  readonly title: string;
  readonly description: string;
  readonly params: Params;
  readonly effect: Effect;
  /** Those that its methods need. A credential that lacks one does not see the tool. */
  readonly scopes: readonly Scope[];
  run(context: ToolContext, params: ValuesOf<Params>): Promise<Content[]>;
}

export function defineTool<Params extends Parameters>(tool: Tool<Params>): Tool<Params> {
  return tool;
}

export const READING = { effect: 'reads', scopes: ['read'] } as const;

/** The schemas of a method's options, each of which a tool takes as a parameter of its own. */
export function optionsOf<Options>(method: { readonly params: { readonly options: z.ZodType<Options> } }): {
  [Name in keyof Options]-?: z.ZodType<Options[Name]>;
} {
  const struct = method.params.options as unknown as z.ZodPrefault<z.ZodPipe<z.ZodType, z.ZodObject>>;
  return struct.unwrap().out.shape as never;
}

/** A method takes any word for yes, as PHP's clients need. A tool must not destroy on "maybe". */
export function strictFlag({ description = '' }: z.ZodType<boolean>): z.ZodType<boolean> {
  return looseBoolean.default(false).describe(description);
}

/** Facts as JSON. A text follows in a block of its own, where nothing in it is escaped. */
export function answer(facts: object, text?: string): Content[] {
  return [JSON.stringify(facts), ...(text ? [text] : [])].map((each) => ({ type: 'text', text: each }));
}
