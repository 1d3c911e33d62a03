const MOST_REMEMBERED = 20_000;

/** Remembers which ids have changed lately, so that what was read about others can be kept. */
export class RecentChanges<Id = string> {
  /** Note it before reading, to ask later whether what was read still holds. */
  moment = 0;
  private forgottenAt = 0;
  private readonly changedAt = new Map<Id, number>();

  readonly note = (changed: readonly Id[] | 'all'): void => {
    this.moment++;
    if (changed !== 'all' && this.changedAt.size < MOST_REMEMBERED) {
      for (const id of changed) this.changedAt.set(id, this.moment);
      return;
    }
    this.changedAt.clear();
    this.forgottenAt = this.moment;
  };

  mayHaveChanged(id: Id, since: number): boolean {
    return since < this.moment && (since < this.forgottenAt || since < (this.changedAt.get(id) ?? 0));
  }
}
