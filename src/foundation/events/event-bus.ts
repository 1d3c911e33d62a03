import { Fault, quote } from '../base/fault.js';
import type { Log } from '../base/log.js';
import { didYouMean } from '../base/did-you-mean.js';
import { WikiEvent } from './event.js';
import { BUILT_IN_EVENTS, type DataOf, type EventName, type ResultOf } from './wiki-events.js';

export type Phase = 'BEFORE' | 'AFTER';
export type EventOf<Name> = WikiEvent<DataOf<Name>, ResultOf<Name>>;
export type Handler<Name> = (event: EventOf<Name>) => unknown;

export interface HandlerOptions {
  /** Lower runs first; equal numbers run in the order they were added. */
  readonly sequence?: number;
  /** Whose handler it is, for the log. */
  readonly plugin?: string;
}

interface Registration {
  readonly handler: (event: WikiEvent) => unknown;
  readonly sequence: number;
  readonly plugin: string | undefined;
}

/** DokuWiki's event model: BEFORE handlers, a default action that they may prevent, then AFTER handlers. */
export class EventBus {
  private readonly registrations = new Map<string, Record<Phase, Registration[]>>();

  constructor(private readonly log: Log) {}

  on<Name extends EventName>(
    name: Name,
    phase: Phase,
    handler: Handler<Name>,
    { sequence = 0, plugin }: HandlerOptions = {},
  ): void {
    const phases = this.registrations.get(name) ?? { BEFORE: [], AFTER: [] };
    if (!Object.hasOwn(phases, phase)) throw new Error(`The phase of ${name} must be BEFORE or AFTER`);
    const meant = didYouMean(name, BUILT_IN_EVENTS);
    if (meant) this.log.warn({ plugin }, `the wiki never fires ${quote(name)}; did you mean ${meant}?`);
    const added = { handler: handler as Registration['handler'], sequence, plugin };
    // A new list, so that an event being fired keeps the handlers it started with.
    phases[phase] = [...phases[phase], added].sort((a, b) => a.sequence - b.sequence);
    this.registrations.set(name, phases);
  }

  has(name: EventName): boolean {
    return this.registrations.has(name);
  }

  countHandlers(name: EventName): number {
    const phases = this.registrations.get(name);
    return phases ? phases.BEFORE.length + phases.AFTER.length : 0;
  }

  /** Fires an event around its default action. If that is prevented, the result is what handlers set. */
  async createAndTrigger<Name extends EventName>(
    name: Name,
    data: DataOf<Name>,
    action?: (data: DataOf<Name>) => ResultOf<Name> | Promise<ResultOf<Name>>,
    canPreventDefault = true,
  ): Promise<ResultOf<Name> | undefined> {
    if (!this.has(name)) return action?.(data);
    const event = await this.before(name, data, canPreventDefault);
    if (action && !event.defaultPrevented) event.result = await action(event.data);
    await this.after(event);
    return event.result;
  }

  /** Fires an event that has no default action, and gives the data as its handlers left it. */
  async filter<Name extends EventName>(name: Name, data: DataOf<Name>): Promise<DataOf<Name>> {
    if (!this.has(name)) return data;
    const event = await this.before(name, data, false);
    await this.after(event);
    return event.data;
  }

  async before<Name extends EventName>(
    name: Name,
    data: DataOf<Name>,
    canPreventDefault = true,
  ): Promise<EventOf<Name>> {
    const event: EventOf<Name> = new WikiEvent(name, data, canPreventDefault);
    await this.runPhase(event, 'BEFORE', false);
    return event;
  }

  after(event: WikiEvent): Promise<void> {
    return this.runPhase(event, 'AFTER', false);
  }

  /** The BEFORE phase of a write. Preventing it is a fault, so that the caller knows nothing was stored. */
  async beforeWrite<Name extends EventName>(name: Name, data: DataOf<Name>): Promise<EventOf<Name>> {
    const event = await this.before(name, data);
    if (event.defaultPrevented) throw new Fault('vetoed', `a handler of ${name} prevented it`);
    return event;
  }

  /** The AFTER phase of a write. It is stored by now, so a handler's failure must not fail the call. */
  afterCommit(event: WikiEvent): Promise<void> {
    return this.runPhase(event, 'AFTER', true);
  }

  private async runPhase(event: WikiEvent, phase: Phase, forgiving: boolean): Promise<void> {
    for (const { handler, plugin } of this.registrations.get(event.name)?.[phase] ?? []) {
      try {
        await handler(event);
      } catch (err) {
        const isRefusal = err instanceof Fault && !forgiving;
        if (!isRefusal) this.log.error({ plugin, event: event.name, phase, err }, 'event handler failed');
        if (!forgiving) throw err;
      }
      if (WikiEvent.takeStop(event)) return;
    }
  }
}
