/** Runs tasks that share a key one after another, and all others side by side. */
export class KeyedMutex {
  private readonly tails = new Map<string, Promise<unknown>>();

  async run<Result>(keys: readonly string[], task: () => Promise<Result>): Promise<Result> {
    // All keys are taken in one step, so two tasks can never wait for each other.
    const earlier = keys.flatMap((key) => this.tails.get(key) ?? []);
    const result = Promise.allSettled(earlier).then(task);
    for (const key of keys) this.tails.set(key, result);
    try {
      return await result;
    } finally {
      for (const key of keys) if (this.tails.get(key) === result) this.tails.delete(key);
    }
  }
}
