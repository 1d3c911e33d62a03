import { singleFlight } from '../../../foundation/base/single-flight.js';
import { chunksBySize } from '../../../foundation/base/lists.js';
import { runPaced } from '../../../foundation/base/steps.js';
import type { Database } from '../../../foundation/db/database.js';
import type { WikiState } from '../../../foundation/db/state.js';
import { MemoryIndex } from '../segments/memory-index.js';
import { Segment } from '../segments/segment.js';
import { decompress } from './compression.js';
import { CHANGES_PER_READ, selectChanges, selectTerms, type EntryChange } from './entry-table.js';
import type { IndexName } from './index-name.js';
import { readSegment, selectSegments } from './segment-table.js';

const BYTES_PER_READ = 2 ** 20;

type Position = Pick<WikiState, 'indexEpoch' | 'segmentEpoch'>;

/**
 * Keeps one index in memory, as new as the database has it. The entries are the truth, and stored segments only spare
 * it the merging of old ones, so a missing or damaged segment costs nothing but time.
 */
export class Follower {
  readonly index = new MemoryIndex();
  /** By range: the token of the stored segment, as last seen. */
  tokens: ReadonlyMap<number, string> = new Map();
  /** All up to here is in `index`. */
  position: Position = { indexEpoch: -1, segmentEpoch: -1 };
  private wanted = this.position;
  private lastSerial = 0;
  private readonly step = singleFlight(() => this.advance());

  constructor(
    private readonly database: Database,
    readonly name: IndexName,
  ) {}

  hasReached({ indexEpoch, segmentEpoch }: Position): boolean {
    return this.position.indexEpoch >= indexEpoch && this.position.segmentEpoch >= segmentEpoch;
  }

  /** Resolves when the index has everything that was stored in that state. */
  async catchUp({ indexEpoch, segmentEpoch }: Position): Promise<void> {
    this.wanted = {
      indexEpoch: Math.max(indexEpoch, this.wanted.indexEpoch),
      segmentEpoch: Math.max(segmentEpoch, this.wanted.segmentEpoch),
    };
    if (!this.hasReached(this.wanted)) await this.step();
  }

  private async advance(): Promise<void> {
    const { wanted } = this;
    if (wanted.segmentEpoch > this.position.segmentEpoch) await this.readSegments();
    for (let hasMore = wanted.indexEpoch > this.position.indexEpoch; hasMore;) {
      const changes = await selectChanges(this.database.reader, { ...this.name, after: this.lastSerial });
      await this.apply(changes);
      this.lastSerial = changes.at(-1)?.serial ?? this.lastSerial;
      hasMore = changes.length === CHANGES_PER_READ;
    }
    this.position = wanted;
  }

  private async readSegments(): Promise<void> {
    const { reader } = this.database;
    const rows = await selectSegments(reader, this.name);
    for (const row of rows) {
      const bytes =
        this.tokens.get(row.key_range) !== row.token && (await readSegment(reader, this.name, row));
      if (bytes) this.index.setBase(row.key_range, await runPaced(Segment.of(bytes)), row.serial);
    }
    this.tokens = new Map(rows.map(({ key_range, token }) => [key_range, token]));
  }

  private async apply(changes: readonly EntryChange[]): Promise<void> {
    const { index } = this;
    const unread = changes.filter(({ key, serial }) => index.register(key, serial));
    for (const some of chunksBySize(unread, ({ size }) => size, BYTES_PER_READ)) {
      const rows = await selectTerms(
        this.database.reader,
        some.map(({ key }) => key),
        this.name,
      );
      for (const { key, serial, terms } of rows)
        await runPaced(index.add(key, serial, await decompress(terms)));
    }
  }
}
