import { callerOf, type Actor } from '../../foundation/base/actor.js';
import { busy } from './budget.js';

interface Holder {
  readonly isAnonymous: boolean;
  /** Oldest first. */
  readonly open: Set<AbortController>;
}

/**
 * The places for streams, which never end by themselves. When all are taken, a newcomer gets one from a caller who
 * is anonymous or has many more. That caller loses nothing, since a stream resumes from its last event.
 */
export class Streams {
  private readonly holders = new Map<string, Holder>();
  private count = 0;

  constructor(private readonly limit: number) {}

  /** `work` must end soon once `displaced` is aborted. */
  async during(actor: Actor, work: (displaced: AbortSignal) => Promise<void>): Promise<void> {
    const caller = callerOf(actor);
    const holder = this.holders.get(caller) ?? { isAnonymous: !actor.user, open: new Set() };
    if (this.count >= this.limit) this.makeRoomFor(holder);
    const place = new AbortController();
    this.holders.set(caller, holder);
    holder.open.add(place);
    this.count++;
    const free = (): void => {
      if (!holder.open.delete(place)) return;
      this.count--;
      if (holder.open.size === 0) this.holders.delete(caller);
    };
    place.signal.addEventListener('abort', free);
    await work(place.signal).finally(free);
  }

  private makeRoomFor(newcomer: Holder): void {
    const mustYield = ({ isAnonymous, open }: Holder): boolean =>
      isAnonymous === newcomer.isAnonymous ? open.size > newcomer.open.size + 1 : isAnonymous;
    const [holder] = [...this.holders.values()]
      .filter(mustYield)
      .sort((a, b) => Number(b.isAnonymous) - Number(a.isAnonymous) || b.open.size - a.open.size);
    const [oldest] = holder?.open ?? [];
    if (!oldest) throw busy('maxStreams', this.limit);
    oldest.abort();
  }
}
