import { setTimeout as sleep } from 'node:timers/promises';
import { BackgroundWork } from '../../../foundation/base/background-work.js';
import type { Log } from '../../../foundation/base/log.js';
import { singleFlight } from '../../../foundation/base/single-flight.js';
import type { Database } from '../../../foundation/db/database.js';
import { withLease } from '../../../foundation/db/lease.js';
import type { Transaction } from '../../../foundation/db/write-queue.js';
import type { IndexEntry } from '../analysis/index-entry.js';
import { compress } from '../storage/compression.js';
import { writeEntries } from '../storage/entry-table.js';
import type { Extractor } from './extraction/extractor.js';
import { formatOf } from './extraction/formats.js';
import { fileEntry, type Wording } from './file-entry.js';
import { readDueFiles, updateFiles, type IndexedFile } from './indexed-files.js';
import { readText } from './text-table.js';

/** How often it looks for what other processes have left. */
const POLL_MS = 5000;
const LEASE_POLL_MS = 500;
/** A batch of uploads goes first: the work waits for a gap in them, but not for ever. */
const GAP_MS = 250;
const LONGEST_WAIT_MS = 20_000;
/** What is done is stored after this long, or with this much text. */
const BATCH_MS = 500;
const BATCH_CHARACTERS = 2 ** 20;
/** The pause after each failure. After one more, the file keeps its name alone until the index is rebuilt. */
const RETRY_MINUTES = [1, 10, 100];

type TextRow = Readonly<{ sha256: string; format: string; text: Buffer }>;

interface Outcome {
  readonly file: IndexedFile;
  /** Absent after a failure. */
  readonly entry?: IndexEntry;
  readonly extracted?: TextRow | undefined;
}

/** Adds their texts to the entries of files that have changed. What is due is stored with each file, so a kill loses nothing. */
export class FileIndexer {
  private readonly background = new BackgroundWork();
  private lastChangeAt = -Infinity;

  constructor(
    private readonly database: Database,
    private readonly wording: Wording,
    private readonly extractor: Extractor,
    private readonly log: Log,
  ) {
    database.onCommit((before, after) => {
      if (before.fileEpoch === after.fileEpoch) return;
      this.lastChangeAt = performance.now();
      this.background.wake();
    });
  }

  /** Resolves when no file is due, whichever process has done them. */
  readonly catchUp = singleFlight(async () => {
    const latest = performance.now() + LONGEST_WAIT_MS;
    while ((await this.nextFiles(latest)).length > 0) {
      const hasRun = await withLease(this.database, 'file texts', async () => {
        for (let files; (files = await this.nextFiles(latest)).length > 0;) await this.indexSome(files);
      });
      if (!hasRun) await sleep(LEASE_POLL_MS);
    }
  });

  start(): void {
    this.background.start(async () => {
      await this.catchUp().catch((err: unknown) =>
        this.log.warn({ err }, 'indexing the texts of files failed; it will be tried again'),
      );
      return POLL_MS;
    });
  }

  /** Cuts an extraction short. Its file stays due. */
  async stop(): Promise<void> {
    await Promise.all([this.background.stop(), this.extractor.close()]);
  }

  private get isStopped(): boolean {
    return this.background.signal.aborted;
  }

  /** Waits for a gap in the uploads, up to the time `latest`. */
  private async nextFiles(latest: number): Promise<IndexedFile[]> {
    while (!this.isStopped && performance.now() < Math.min(this.lastChangeAt + GAP_MS, latest))
      await sleep(GAP_MS / 10);
    return this.isStopped ? [] : readDueFiles(this.database.reader);
  }

  private async indexSome(files: readonly IndexedFile[]): Promise<void> {
    const [outcomes, unstored] = [[] as Outcome[], new Map<string, string>()];
    const endAt = performance.now() + BATCH_MS;
    let characters = 0;
    for (const file of files) {
      try {
        const { text, extracted } = await this.textOf(file, unstored);
        outcomes.push({ file, extracted, entry: await fileEntry(this.wording, file.id, text) });
        characters += text.length;
      } catch (err) {
        if (this.isStopped) break;
        this.log.warn({ id: file.id, failures: file.failures + 1, err }, "a file's text was not indexed");
        outcomes.push({ file });
      }
      if (this.isStopped || characters > BATCH_CHARACTERS || performance.now() > endAt) break;
    }
    await this.database.write((transaction) => storeOutcomes(transaction, outcomes));
  }

  /** `unstored` has what this batch has extracted so far. */
  private async textOf(
    { id, sha256, uploadId, size }: IndexedFile,
    unstored: Map<string, string>,
  ): Promise<{ text: string; extracted?: TextRow }> {
    const [stored, format] = [await readText(this.database.reader, id, sha256), formatOf(id)];
    if (stored !== undefined || !format || !sha256 || !uploadId) return { text: stored ?? '' };
    this.background.signal.throwIfAborted();
    const text =
      unstored.get(format + sha256) ?? (await this.extractor.extract({ id, uploadId, size }, format));
    unstored.set(format + sha256, text);
    return { text, extracted: { sha256, format, text: await compress(Buffer.from(text)) } };
  }
}

/** Stores nothing about a file that has changed meanwhile, since that revision may even have been purged. */
async function storeOutcomes(transaction: Transaction, outcomes: readonly Outcome[]): Promise<void> {
  const { knex, later } = transaction;
  const keys = outcomes.map(({ file }) => file.key);
  const now = await knex('media')
    .whereIn('doc_key', keys)
    .select<Pick<IndexedFile, 'key' | 'revision'>[]>('doc_key as key', 'revision');
  const [entries, texts] = [new Map<number, IndexEntry>(), new Map<string, TextRow>()];
  for (const { file, entry, extracted } of outcomes) {
    if (!now.some(({ key, revision }) => key === file.key && revision === file.revision)) continue;
    if (extracted) texts.set(extracted.format + extracted.sha256, extracted);
    if (entry) entries.set(file.key, entry);
    else await updateFiles(knex, [file.key], afterFailure(file));
  }
  later.insert('file_texts', [...texts.values()], { key: ['sha256', 'format'] });
  writeEntries(transaction, entries, 'media');
  await updateFiles(knex, [...entries.keys()], { text_due_at: null, text_failures: 0 });
}

function afterFailure({ failures }: IndexedFile): object {
  const minutes = RETRY_MINUTES[failures];
  return { text_due_at: minutes ? Date.now() + minutes * 60_000 : null, text_failures: failures + 1 };
}
