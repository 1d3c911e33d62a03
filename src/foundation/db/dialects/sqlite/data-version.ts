import type { CommitMark } from '../dialect.js';
import { openBuiltIn, type BuiltInDatabase, type BuiltInStatement } from './built-in.js';

/**
 * Sees commits in `PRAGMA data_version`, which reads no table. That takes a few microseconds, far less than a round
 * trip to a thread, so it has a connection on the calling thread, which never waits for a lock.
 */
export class DataVersionMark implements CommitMark {
  private database: BuiltInDatabase | undefined;
  private statement: BuiltInStatement | undefined;
  private isReleased = false;

  constructor(private readonly filename: string) {}

  read(): string | undefined {
    try {
      return this.statement?.all()[0]?.join();
    } catch {
      // The query that is made instead waits for the lock, or reports what is wrong.
      return undefined;
    }
  }

  refresh(): void {
    if (this.statement || this.isReleased) return;
    try {
      // Never replaced, since the versions that two connections give cannot be compared.
      this.database ??= openBuiltIn(this.filename, 0);
      this.statement = this.database.prepare('pragma data_version');
      this.statement.setReturnArrays(true);
    } catch {
      // Until a later try succeeds, every read asks the database.
    }
  }

  release(): void {
    this.isReleased = true;
    this.database?.close();
    this.database = this.statement = undefined;
  }
}
