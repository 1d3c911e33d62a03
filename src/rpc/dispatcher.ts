import { setImmediate as nextTurn } from 'node:timers/promises';
import type { CallContext, Method } from '../api/method.js';
import { denied, requireScope } from '../base/actor.js';
import { Fault, limitExceeded } from '../base/fault.js';
import { toFault } from '../db/errors.js';
import { bindArguments, type Arguments } from './arguments.js';
import type { Registry } from './registry.js';

export interface Call {
  readonly method: string;
  readonly params: Arguments;
}

export type Outcome = { readonly result: unknown; readonly fault?: undefined } | { readonly fault: Fault };

/** Runs calls, whichever wire they came by. */
export class Dispatcher {
  constructor(readonly registry: Registry) {}

  /** Never throws: every failure is a fault that is safe to send. */
  async call(context: CallContext, call: Call): Promise<Outcome> {
    const { log } = context.wiki;
    const started = performance.now();
    let outcome: Outcome;
    try {
      const method = this.registry.get(call.method);
      admit(context, method);
      outcome = { result: await method.run(context, bindArguments(method, call.params)) };
    } catch (error) {
      outcome = { fault: naming(call.method, toFault(error)) };
      if (outcome.fault.status >= 500) log.error({ err: error, method: call.method }, 'call failed');
    }
    if (log.isLevelEnabled('debug')) {
      const ms = Math.round(performance.now() - started);
      const user = context.actor.user?.login;
      log.debug({ method: call.method.slice(0, 100), user, fault: outcome.fault?.kind, ms }, 'call');
    }
    return outcome;
  }
}

/** Answers the items of a batch one after another, so that each sees what the earlier ones did. */
export async function inOrder<Item, Answer>(
  { wiki }: CallContext,
  items: readonly Item[],
  answer: (item: Item) => Promise<Answer>,
): Promise<Answer[]> {
  const { maxBatchCalls } = wiki.settings;
  if (items.length > maxBatchCalls) {
    throw limitExceeded(`the batch has ${items.length} calls`, 'maxBatchCalls', maxBatchCalls);
  }
  const answers: Answer[] = [];
  for (const item of items) {
    answers.push(await answer(item));
    await nextTurn();
  }
  return answers;
}

function admit({ wiki, actor }: CallContext, { audience, scope }: Method): void {
  if (audience === 'user' && !actor.user) throw denied(actor, 'sign in first');
  if (audience === 'admin') wiki.access.requireAdmin(actor);
  if (scope !== 'none') requireScope(actor, scope);
}

/** Clients match on a denial's text, which names the method. */
function naming(method: string, fault: Fault): Fault {
  return fault.isDenial ? new Fault(fault.kind, fault.detail, { method, data: fault.data }) : fault;
}
