import { closeSync, fstatSync, openSync, readSync, realpathSync } from 'node:fs';
import type { CommitMark } from './dialect.js';

// https://sqlite.org/walformat.html §2.1: two copies of a header whose counter every commit raises.
const HEADER_BYTES = 96;

// Closing any descriptor of a file drops the locks that the whole process has on it. So one is kept for each WAL index,
// whichever wiki opened it, until SQLite has removed the file.
const descriptors = new Map<string, number>();

/** Sees other connections' commits in the header of SQLite's WAL index: a microsecond, where a query takes 100. */
export class WalIndexMark implements CommitMark {
  private readonly header = Buffer.alloc(HEADER_BYTES);
  private path = '';

  constructor(private readonly filename: string) {}

  read(): string | undefined {
    const descriptor = descriptors.get(this.path);
    if (descriptor === undefined) return undefined;
    return readSync(descriptor, this.header, 0, HEADER_BYTES, 0) === HEADER_BYTES
      ? this.header.toString('latin1')
      : undefined;
  }

  refresh(): void {
    this.release();
    // Windows does not keep reads of a file in step with its mappings.
    if (process.platform === 'win32') return;
    try {
      this.path ||= `${realpathSync(this.filename)}-shm`;
      if (!descriptors.has(this.path)) descriptors.set(this.path, openSync(this.path, 'r'));
    } catch {
      // Without the mark, every read asks the database.
    }
  }

  release(): void {
    for (const [path, descriptor] of descriptors) {
      if (fstatSync(descriptor).nlink > 0) continue;
      closeSync(descriptor);
      descriptors.delete(path);
    }
  }
}
