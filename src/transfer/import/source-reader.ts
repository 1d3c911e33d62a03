import { createHash } from 'node:crypto';
import { createReadStream, readFileSync, statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import bzip from 'seek-bzip';
import { CHUNK_BYTES } from '../../content/media/blob-store.js';
import { messageOf } from '../../foundation/base/fault.js';
import { DISCUSSION_MARK } from '../../identity/access/set-aside.js';
import { type LogLine, parseChangeLine } from '../dokuwiki/change-lines.js';
import { discussionPage } from '../dokuwiki/discussion.js';
import { decodeOldText, linesOf } from '../dokuwiki/old-text.js';
import { type Report, someOf } from '../report.js';
import type { Installation } from './installation.js';
import { isDiscussion, shownPath, type SourceFile } from './inventory.js';
import { bytePathOf, onDisk } from './walk-files.js';

/** Reads an installation's files. What is wrong with one is reported once, and never thrown. */
export class SourceReader {
  private readonly reported = new WeakSet<SourceFile>();
  private readonly converted = new WeakSet<SourceFile>();

  constructor(
    private readonly source: Pick<Installation, 'data' | 'encoding'>,
    private readonly maxPageBytes: number,
    private readonly report: Report,
  ) {}

  /** Undefined if it cannot be read. Small files are read much faster without the thread pool. */
  text(file: SourceFile): string | undefined {
    const isFirstReading = !this.reported.has(file);
    this.reported.add(file);
    try {
      if (isDiscussion(file)) return this.discussion(file, isFirstReading);
      const { text, repair } = decodeOldText(this.unpacked(file), this.source.encoding);
      if (repair) this.converted.add(file);
      if (repair && isFirstReading) this.report.repaired(shownPath(file.path), repair);
      return text;
    } catch (error) {
      const reason =
        error instanceof RangeError
          ? `it is larger than maxPageBytes (${this.maxPageBytes})`
          : `it cannot be read: ${messageOf(error)}`;
      if (isFirstReading) this.report.skipped(shownPath(file.path), reason);
      return undefined;
    }
  }

  /** Whether `text` had to guess at its encoding. */
  wasGuessed(file: SourceFile): boolean {
    return this.converted.has(file) && !this.source.encoding;
  }

  /** The text that an import without `--encoding` would have stored, if it differs from this run's. */
  misreading(file: SourceFile): string | undefined {
    const text = this.source.encoding ? this.text(file) : undefined;
    const guessed =
      text !== undefined && this.converted.has(file) ? decodeOldText(this.unpacked(file)).text : text;
    return guessed === text ? undefined : guessed;
  }

  log(file: SourceFile): LogLine[] {
    const lines = linesOf(this.text(file) ?? '');
    const parsed = lines.map(parseChangeLine);
    const damaged = lines.flatMap((line, at) => (line.trim() && !parsed[at] ? at + 1 : []));
    if (damaged.length > 0)
      this.report.skipped(shownPath(file.path), `line ${someOf(damaged)} is not a log entry`);
    return parsed.filter((line) => line !== undefined);
  }

  /** 0 if it cannot be read. */
  size(file: SourceFile): number {
    try {
      return statSync(this.pathOf(file)).size;
    } catch {
      return 0;
    }
  }

  stream(file: SourceFile): AsyncIterable<Buffer> {
    return createReadStream(this.pathOf(file), { highWaterMark: Math.min(this.size(file) + 1, CHUNK_BYTES) });
  }

  async sha256(file: SourceFile): Promise<string> {
    const hash = createHash('sha256');
    for await (const chunk of this.stream(file)) hash.update(chunk);
    return hash.digest('hex');
  }

  private discussion(file: SourceFile, isFirstReading: boolean): string {
    const page = file.spelled.slice(0, -DISCUSSION_MARK.length);
    const { text, withheld } = discussionPage(this.unpacked(file), page, this.source.encoding);
    if (withheld > 0 && isFirstReading)
      this.report.skipped(
        `${withheld} of the comments on ${page}`,
        'a moderator has hidden them, or not approved them',
      );
    return text;
  }

  private unpacked(file: SourceFile): Buffer {
    if (file.lines) return onDisk(file.lines);
    const limit = file.role === 'log' ? Infinity : this.maxPageBytes;
    if (this.size(file) > limit) throw new RangeError();
    const bytes = readFileSync(this.pathOf(file));
    if (file.role !== 'attic') return bytes;
    // By the first bytes, since after a change of DokuWiki's `compression` setting the extension can be wrong.
    if (bytes.toString('hex', 0, 2) === '1f8b') return gunzipSync(bytes, { maxOutputLength: limit });
    if (!file.path.endsWith('.bz2') || !bytes.toString('latin1', 0, 3).startsWith('BZh')) return bytes;
    const unpacked = Buffer.allocUnsafe(limit);
    let length = 0;
    bzip.decode(bytes, { writeByte: (byte) => void (length = unpacked.writeUInt8(byte, length)) });
    return unpacked.subarray(0, length);
  }

  private pathOf({ path }: SourceFile): Buffer {
    return onDisk(`${bytePathOf(this.source.data)}/${path}`);
  }
}
