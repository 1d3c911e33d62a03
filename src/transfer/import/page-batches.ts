import type { Item } from './inventory.js';
import type { PageImporter } from './page-importer.js';
import type { PagePlanner } from './page-planner.js';
import type { SourceReader } from './source-reader.js';

const PAGES_PER_BATCH = 256;
const BYTES_PER_BATCH = 4 * 2 ** 20;
// An old revision stays in memory until its batch is stored, but its text does not.
const BYTES_PER_OLD_FILE = 500;

/** Gathers pages into batches, and plans each batch while the database stores the one before. */
export class PageBatches {
  private waiting: Item[] = [];
  private bytes = 0;
  private storing: { readonly count: number; readonly done: Promise<void> } | undefined;

  constructor(
    private readonly planner: PagePlanner,
    private readonly importer: PageImporter,
    private readonly reader: SourceReader,
  ) {}

  /** The pages that have been added and may not be stored yet. */
  get unfinished(): number {
    return this.waiting.length + (this.storing?.count ?? 0);
  }

  /** Gives whether a batch ended. */
  async add(item: Item): Promise<boolean> {
    this.waiting.push(item);
    for (const file of item.files)
      this.bytes += file.role === 'current' ? this.reader.size(file) : BYTES_PER_OLD_FILE;
    const isFull = this.waiting.length === PAGES_PER_BATCH || this.bytes >= BYTES_PER_BATCH;
    if (isFull) await this.endBatch();
    return isFull;
  }

  async finish(): Promise<void> {
    await this.endBatch();
    await this.storing?.done;
    this.storing = undefined;
  }

  private async endBatch(): Promise<void> {
    const items = this.waiting;
    [this.waiting, this.bytes] = [[], 0];
    if (items.length === 0) return;
    const plans = await this.planner.planAll(items);
    await this.storing?.done;
    this.storing = { count: items.length, done: this.importer.store(plans) };
    // A failure is thrown where the next batch waits for this one.
    this.storing.done.catch(() => undefined);
  }
}
