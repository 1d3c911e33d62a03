import { type Context, createContext, Script } from 'node:vm';
import type { Steps } from '../../foundation/base/steps.js';

// Some texts make a grammar or a macro take quadratic time or worse.
const PIECE_MS = 100;
const PAGE_MS = 1000;

const CALL = new Script('work()');
/** The engine can interrupt only what is called from a script of its own. */
let context: Context | undefined;

/** Does the work for each of a page's pieces, and breaks off any that is slow. False if time ran out. */
export function* eachInTime<Piece>(pieces: Iterable<Piece>, work: (piece: Piece) => void): Steps<boolean> {
  let [spentMs, wasInTime] = [0, true];
  for (const piece of pieces) {
    if (spentMs > PAGE_MS) return false;
    const started = performance.now();
    (context ??= createContext()).work = (): void => work(piece);
    try {
      CALL.runInContext(context, { timeout: PIECE_MS });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      wasInTime = false;
    } finally {
      context.work = undefined;
    }
    spentMs += performance.now() - started;
    yield;
  }
  return wasInTime;
}
