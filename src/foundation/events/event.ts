/** One firing of an event, as its handlers see it. */
export class WikiEvent<Data = unknown, Result = unknown> {
  /** What the default action returned. AFTER handlers may replace it; it is returned to the trigger. */
  result: Result | undefined;
  #prevented = false;
  #stopped = false;

  constructor(
    readonly name: string,
    public data: Data,
    readonly canPreventDefault: boolean,
  ) {}

  get defaultPrevented(): boolean {
    return this.#prevented;
  }

  /** Skips the default action, if this event allows that. Other handlers still run. */
  preventDefault(): void {
    if (this.canPreventDefault) this.#prevented = true;
  }

  /** Skips the remaining handlers of this phase. The default action and the other phase still run. */
  stopPropagation(): void {
    this.#stopped = true;
  }

  /** For the bus: whether the handler that just ran ended its phase. */
  static takeStop(event: WikiEvent): boolean {
    const stopped = event.#stopped;
    event.#stopped = false;
    return stopped;
  }
}
