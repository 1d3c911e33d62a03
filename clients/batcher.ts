import type { Call, Outcome } from './wire.js';

// Well within what a wiki takes in one request, even from a caller who is not signed in.
const MOST_CALLS = 100;
const MOST_CHARACTERS = 2 ** 18;

interface Waiting extends Call {
  readonly settle: (outcome: Outcome) => void;
}

/** Gathers the calls of one turn of the event loop. Batches go one after another, so calls run in their order. */
export class Batcher {
  private waiting: Waiting[] = [];

  constructor(private readonly send: (calls: readonly Call[]) => Promise<Outcome[]>) {}

  async add(call: Call): Promise<unknown> {
    const outcome = await new Promise<Outcome>((settle) => {
      if (this.waiting.push({ ...call, settle }) === 1) setTimeout(() => void this.flush());
    });
    if ('error' in outcome) throw outcome.error;
    return outcome.result;
  }

  private async flush(): Promise<void> {
    for (const calls of inBatches(this.waiting.splice(0))) {
      const outcomes = await this.send(calls).catch((error: unknown) => calls.map(() => ({ error })));
      calls.forEach(({ settle }, at) =>
        settle(outcomes[at] ?? { error: new Error('The batch has no answer for this call') }),
      );
    }
  }
}

function* inBatches(calls: readonly Waiting[]): Generator<Waiting[]> {
  let [batch, size]: [Waiting[], number] = [[], 0];
  for (const call of calls) {
    const own = sizeOf(call);
    if (batch.length === MOST_CALLS || (batch.length > 0 && size + own > MOST_CHARACTERS)) {
      yield batch;
      [batch, size] = [[], 0];
    }
    batch.push(call);
    size += own;
  }
  yield batch;
}

/** One that cannot be encoded goes alone, and so fails alone. */
function sizeOf({ params }: Call): number {
  try {
    return JSON.stringify(params).length;
  } catch {
    return Infinity;
  }
}
