import { atEnd } from './database.js';

/** Sets this process's clock back by an hour, until the test ends. */
export function stepClockBack() {
  const { now } = Date;
  Date.now = () => now() - 3_600_000;
  atEnd(() => (Date.now = now));
}
