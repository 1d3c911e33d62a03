import { Base64Text, Binary } from '../../foundation/base/binary.js';
import { Fault } from '../../foundation/base/fault.js';
import { toFault } from '../../foundation/db/errors.js';
import { admitCaller, isSafe, type CallContext, type Method } from '../api/method.js';
import { bindArguments, type Arguments } from './arguments.js';
import { MULTICALL } from './batch.js';
import type { Metrics } from './metrics.js';
import type { Registry } from './registry.js';

export interface Call {
  readonly method: string;
  readonly params: Arguments;
}

export type Outcome = { readonly result: unknown; readonly fault?: undefined } | { readonly fault: Fault };

/** Runs calls, whichever wire they came by. */
export class Dispatcher {
  constructor(
    readonly registry: Registry,
    readonly metrics: Metrics,
  ) {}

  /** Never throws: every failure is a fault that is safe to send. */
  async call(context: CallContext, call: Call): Promise<Outcome> {
    const { log } = context.wiki;
    const started = performance.now();
    let method: Method | undefined;
    let outcome: Outcome;
    context.calls++;
    try {
      method = this.registry.get(call.method);
      if (context.replyTooLarge) throw context.replyTooLarge;
      admitCaller(context.wiki, context.actor, method);
      if (mayGiveSecret(method)) context.staysUncompressed = true;
      const params = bindArguments(method, call.params);
      const hasHandlers = context.wiki.events.has('ACTION_ACT_PREPROCESS');
      const result = await (hasHandlers
        ? runWithEvents(context, method, params)
        : method.run(context, params));
      // A call that wrote nothing can still be refused for the size of its reply.
      if (typeof result === 'string' && isSafe(method)) context.reply.reserve(result.length);
      if (result instanceof Binary) context.staysUncompressed = true;
      outcome = {
        result: context.isOnDokuWikiPath && method.asInDokuWiki ? method.asInDokuWiki(result) : result,
      };
    } catch (error) {
      outcome = { fault: withMethodName(call.method, toFault(error)) };
      if (outcome.fault.status >= 500) log.error({ err: error, method: call.method }, 'call failed');
    }
    const ms = performance.now() - started;
    // Unknown names share one label, or callers could add any number of metrics.
    this.metrics.record(method?.name ?? 'unknown', ms, outcome.fault);
    if (log.isLevelEnabled('debug')) {
      const user = context.actor.user?.login;
      log.debug(
        { method: call.method.slice(0, 100), user, fault: outcome.fault?.kind, ms: Math.round(ms) },
        'call',
      );
    }
    return outcome;
  }
}

/** Tokens and keys come from writes. A multicall is judged by its calls. */
function mayGiveSecret(method: Method): boolean {
  return method.givesSecret ?? (!isSafe(method) && method.name !== MULTICALL);
}

/** A handler that prevents the method may answer in its place by setting the event's result. */
async function runWithEvents(
  context: CallContext,
  method: Method,
  params: Record<string, unknown>,
): Promise<unknown> {
  const { events } = context.wiki;
  const event = await events.before('ACTION_ACT_PREPROCESS', {
    actor: context.actor,
    method: method.name,
    params,
  });
  if (!event.defaultPrevented) event.result = await method.run(context, event.data.params);
  else if (event.result === undefined) throw new Fault('vetoed', `a handler prevented ${method.name}`);
  // Handlers get what the caller gets, and may change it.
  if (event.result instanceof Base64Text) event.result = event.result.toJSON();
  await (isSafe(method) ? events.after(event) : events.afterCommit(event));
  return event.result;
}

/** Clients match on a denial's text, which names the method. */
function withMethodName(method: string, fault: Fault): Fault {
  return fault.isDenial ? new Fault(fault.kind, fault.detail, { subject: method, data: fault.data }) : fault;
}
