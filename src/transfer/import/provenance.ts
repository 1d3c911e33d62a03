import type { Knex } from 'knex';
import { sha256 } from '../../foundation/base/secrets.js';
import { wasImported, type ChangeKind, type Revision } from '../../foundation/changes/change.js';
import { HISTORY_TABLES } from '../../foundation/changes/history-tables.js';
import { eachRow } from '../../foundation/db/tables.js';
import type { ImportRecord } from './import-record.js';
import type { Inventory } from './inventory.js';
import type { Target } from './widening.js';

const SAMPLE_SIZE = 200;

/** Every DokuWiki has these pages, so they do not identify one. */
const STOCK_ID = /^(?:wiki:|playground:|start$|sidebar$)/;

/** Tells whether an installation was imported before, and which of the wiki's histories came from it. */
export class Provenance {
  private readonly folder: string;

  constructor(
    private readonly knex: Knex,
    private readonly inventory: Inventory,
    dataFolder: string,
  ) {
    this.folder = sha256(dataFolder);
  }

  /** What the next import uses to recognise this installation. */
  async marks(): Promise<Pick<ImportRecord, 'folder' | 'sample'>> {
    const [own, stock]: [string[], string[]] = [[], []];
    for await (const { kind, id } of this.inventory.items()) {
      if (kind === 'page') (STOCK_ID.test(id) ? stock : own).push(id);
      if (own.length === SAMPLE_SIZE) break;
    }
    return { folder: this.folder, sample: own.length > 0 ? own : stock.slice(0, SAMPLE_SIZE) };
  }

  /** The path alone will not do: a wiki gets copied elsewhere, and another gets unpacked in its place. */
  async recordAmong(records: readonly ImportRecord[]): Promise<ImportRecord | undefined> {
    let best: { record: ImportRecord; score: number } | undefined;
    for (const record of records) {
      const share = await this.shareOf(record.sample);
      const isInPlace = record.folder === this.folder && (share > 0 || record.sample.length === 0);
      const score = share + Number(isInPlace);
      if (score > (best?.score ?? 0.5)) best = { record, score };
    }
    return best?.record;
  }

  /** The pages and files, deleted ones too, that did not come from this installation. */
  async foreignHistories(hasRecord: boolean): Promise<Target[]> {
    const imported = await this.importedIds();
    const distinctive = [...imported.page].filter((id) => !STOCK_ID.test(id));
    const isRepeat =
      hasRecord || (await this.shareOf(distinctive.length > 0 ? distinctive : [...imported.page])) > 0.5;
    const foreign: Target[] = [];
    for (const kind of ['page', 'media'] as const) {
      const own = isRepeat ? imported[kind] : new Set<string>();
      for (const id of await this.inventory.lacking(kind, [...own])) own.delete(id);
      const setAside = await this.knex('set_aside')
        .where({ kind })
        .select<{ id: string; origin: string }[]>('id', 'origin');
      const origins = new Map(setAside.map(({ id, origin }) => [id, origin]));
      for await (const { id } of eachRow<Target>(this.knex, HISTORY_TABLES[kind].current))
        if (!own.has(id)) foreign.push({ kind, id, origin: origins.get(id) });
    }
    return foreign;
  }

  /** All that the installation holds. */
  async incoming(): Promise<Target[]> {
    const targets: Target[] = [];
    for await (const { kind, id } of this.inventory.items())
      if (kind !== 'template') targets.push({ kind, id });
    return targets;
  }

  private async shareOf(pages: readonly string[]): Promise<number> {
    return pages.length > 0 ? 1 - (await this.inventory.lacking('page', pages)).length / pages.length : 0;
  }

  /** The ids whose history began with an import. That lasts through edits, but not through a re-creation or a move. */
  private async importedIds(): Promise<Record<ChangeKind, Set<string>>> {
    const imported = { page: new Set<string>(), media: new Set<string>() };
    const isLive = new Map<string, boolean>();
    for await (const change of eachRow<Target & Revision>(this.knex, 'changes')) {
      const { kind, id, type } = change;
      const wasLive = isLive.get(`${kind} ${id}`);
      if (wasLive === undefined && wasImported(change)) imported[kind].add(id);
      if (wasLive === false && !wasImported(change)) imported[kind].delete(id);
      isLive.set(`${kind} ${id}`, type !== 'D');
    }
    for await (const { kind, id } of eachRow<Target>(this.knex, 'folder_files')) imported[kind].delete(id);
    return imported;
  }
}
