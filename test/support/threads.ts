import { mock } from 'node:test';
import { atEnd } from './database.js';

/** Makes every task on a thread time out, or the next `times` of them. Gives the function that ends this. */
export function runOutOfTime(options = {}) {
  const { mock: deadlines } = mock.method(AbortSignal, 'timeout', () => AbortSignal.abort(), options);
  atEnd(() => deadlines.restore());
  return () => deadlines.restore();
}
