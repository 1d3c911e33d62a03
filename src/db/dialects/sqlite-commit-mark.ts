import { closeSync, fstatSync, openSync, readSync, realpathSync } from 'node:fs';
import type { CommitMark } from './dialect.js';

// https://sqlite.org/walformat.html §2.1: two copies of a header whose counter every commit raises.
const HEADER_BYTES = 96;

/** Sees other connections' commits in the header of SQLite's WAL index: a microsecond, where a query takes 100. */
export class WalIndexMark implements CommitMark {
  private readonly header = Buffer.alloc(HEADER_BYTES);
  private descriptor: number | undefined;

  constructor(private readonly filename: string) {}

  read(): string | undefined {
    if (this.descriptor === undefined) return undefined;
    return readSync(this.descriptor, this.header, 0, HEADER_BYTES, 0) === HEADER_BYTES
      ? this.header.toString('latin1')
      : undefined;
  }

  refresh(): void {
    this.release();
    // Windows does not keep reads of a file in step with its mappings.
    if (this.descriptor !== undefined || process.platform === 'win32') return;
    try {
      this.descriptor = openSync(`${realpathSync(this.filename)}-shm`, 'r');
    } catch {
      // Without the mark, every read asks the database.
    }
  }

  /** Only once SQLite has removed the file: closing it earlier would drop the locks of this whole process. */
  release(): void {
    if (this.descriptor === undefined || fstatSync(this.descriptor).nlink > 0) return;
    closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
