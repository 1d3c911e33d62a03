import type { DataOf, EventName, ResultOf } from './catalogue.js';
import { WikiEvent } from './event.js';

export type Phase = 'BEFORE' | 'AFTER';
export type EventOf<Name> = WikiEvent<DataOf<Name>, ResultOf<Name>>;
export type Handler<Name> = (event: EventOf<Name>) => unknown;

export interface HandlerOptions {
  /** Lower runs first; equal numbers run in the order they were added. */
  readonly sequence?: number;
}

interface Registration {
  readonly handler: (event: WikiEvent) => unknown;
  readonly sequence: number;
}

/** DokuWiki's event model: BEFORE handlers, a default action that they may prevent, then AFTER handlers. */
export class EventBus {
  private readonly registrations = new Map<string, Record<Phase, Registration[]>>();

  on<Name extends EventName>(
    name: Name,
    phase: Phase,
    handler: Handler<Name>,
    { sequence = 0 }: HandlerOptions = {},
  ): void {
    const phases = this.registrations.get(name) ?? { BEFORE: [], AFTER: [] };
    const added = { handler: handler as Registration['handler'], sequence };
    // A new list, so that an event being fired keeps the handlers it started with.
    phases[phase] = [...phases[phase], added].sort((a, b) => a.sequence - b.sequence);
    this.registrations.set(name, phases);
  }

  has(name: EventName): boolean {
    return this.registrations.has(name);
  }

  /** Fires an event around its default action. The result is undefined if that was prevented. */
  async createAndTrigger<Name extends EventName>(
    name: Name,
    data: DataOf<Name>,
    action?: (data: DataOf<Name>) => ResultOf<Name> | Promise<ResultOf<Name>>,
    canPreventDefault = true,
  ): Promise<ResultOf<Name> | undefined> {
    if (!this.has(name)) return action?.(data);
    const event: EventOf<Name> = new WikiEvent(name, data, canPreventDefault);
    await this.runPhase(event, 'BEFORE');
    if (action && !event.defaultPrevented) event.result = await action(event.data);
    await this.runPhase(event, 'AFTER');
    return event.result;
  }

  private async runPhase(event: WikiEvent, phase: Phase): Promise<void> {
    for (const { handler } of this.registrations.get(event.name)?.[phase] ?? []) {
      await handler(event);
      if (WikiEvent.takeStop(event)) return;
    }
  }
}
