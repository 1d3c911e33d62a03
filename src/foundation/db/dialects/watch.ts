import type { Duplex } from 'node:stream';
import { isReadOnly, Stall } from '../errors.js';

type Callback = (error: unknown, ...results: unknown[]) => void;
export type Send = (...parameters: unknown[]) => unknown;

/** Holds one connection to a server to its deadline, and knows whether it may be used again. */
export class Watch {
  /** Set for work that may take any time. The connection is not used again, so nothing needs undoing. */
  isUnhurried = false;
  private failure: Error | undefined;
  private unanswered = 0;

  /** `onDrop` hears of a fault that the pool's other connections are likely to share. */
  constructor(
    private readonly socket: Duplex,
    private readonly answerMs: number,
    private readonly onDrop: () => void,
  ) {}

  get isReusable(): boolean {
    return !this.failure && !this.isUnhurried && this.unanswered === 0;
  }

  /** Wraps a driver's method that sends a statement and takes a callback last. */
  around(send: Send): Send {
    return (...parameters) => {
      if (typeof parameters.at(-1) !== 'function') return send(...parameters);
      const done = parameters.pop() as Callback;
      // Knex reports a failed ROLLBACK in place of its reason, so that must fail for the same one.
      if (this.failure) return process.nextTick(done, this.failure);
      const deadline = this.isUnhurried ? undefined : setTimeout(this.giveUp, this.answerMs);
      this.unanswered++;
      return send(...parameters, (error: unknown, ...results: unknown[]) => {
        clearTimeout(deadline);
        this.unanswered--;
        // Hanging up inside the transaction makes a pooler drop its own connection to the old primary too.
        if (error && isReadOnly(error)) this.drop(error as Error);
        done(error && (this.failure ?? error), ...results);
      });
    };
  }

  /** Every statement that is under way, or comes later, fails with `error`. */
  fail(error: Error): void {
    this.failure ??= error;
    this.socket.destroy();
  }

  private readonly giveUp = (): void =>
    this.drop(new Stall(`the database has not answered in ${this.answerMs / 1000} s`));

  private drop(error: Error): void {
    this.fail(error);
    this.onDrop();
  }
}
