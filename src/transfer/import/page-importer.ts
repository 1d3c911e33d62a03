import { storeSaves, entriesOf } from '../../content/editing/saves.js';
import { isSameState, readPages, readStamps } from '../../content/pages/page-table.js';
import {
  hashOfText,
  metaAfter,
  NO_META,
  trimBlanks,
  type Page,
  type PageMeta,
} from '../../content/pages/page.js';
import { insertRevisions, type PageRevision } from '../../content/pages/revision-table.js';
import type { PackedEntry } from '../../content/search/index-entry.js';
import { writeEntriesAtOnce } from '../../content/search/index-writer.js';
import type { Revision } from '../../foundation/changes/change.js';
import { purgedRevisions } from '../../foundation/changes/purge-log.js';
import { whereAmong } from '../../foundation/db/bulk.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { Domain } from '../../wiki/domain.js';
import type { Report } from '../report.js';
import { HistoryBuilder, reconcile, revisionOf, type Step } from './history.js';
import { shownPath, type Item, type SourceFile } from './inventory.js';
import type { SourceReader } from './source-reader.js';

interface Plan {
  readonly id: string;
  readonly before: Page | undefined;
  readonly steps: readonly Step[];
  readonly missing: ReadonlySet<Step>;
  readonly head?:
    { readonly page: Omit<Page, 'key'>; readonly change: Revision; readonly entry: PackedEntry } | undefined;
}

const BYTES_PER_WRITE = 4 * 2 ** 20;

/**
 * Imports pages in batches. Each page's newest revision is stored first and its history afterwards, so that the
 * wiki is whole at every moment and a run that was killed only has gaps to fill.
 */
export class PageImporter {
  constructor(
    private readonly wiki: Domain,
    private readonly reader: SourceReader,
    private readonly report: Report,
    private readonly dryRun: boolean,
  ) {}

  async import(items: readonly Item[]): Promise<void> {
    const { database } = this.wiki;
    const existing = await readPages(
      database.reader,
      items.map(({ id }) => id),
    );
    const stored = await this.storedRevisions([...existing.values()]);
    const histories = items.map(({ id }) => existing.get(id) ?? { id });
    const purged = await purgedRevisions(database.reader, 'page', histories);
    const plans: Plan[] = [];
    for (const item of items) {
      const before = existing.get(item.id);
      const plan = await this.plan(item, before, stored.get(before?.key ?? 0) ?? [], purged.get(item.id));
      if (plan) plans.push(plan);
    }
    const keys = this.dryRun
      ? new Map(plans.map(({ id }) => [id, 0]))
      : await database.write((transaction) => storeHeads(transaction, plans));
    for (const { id, head } of plans) {
      if (!keys.has(id))
        this.report.skipped(id, 'it was edited during the import; run the import again for its history');
      else if (head) this.report.counts.revisions++;
      if (keys.has(id) && head?.page.live) this.report.counts.pages++;
    }
    await this.storeHistories(plans, keys);
  }

  private async plan(
    item: Item,
    before: Page | undefined,
    stored: readonly Revision[],
    purged: ReadonlySet<number> | undefined,
  ): Promise<Plan | undefined> {
    const { id } = item;
    const texts = new Map<SourceFile, string | undefined>(
      item.files.filter(({ role }) => role === 'current').map((file) => [file, this.reader.text(file)]),
    );
    const textOf = (file: SourceFile | undefined): string | undefined =>
      file && (texts.get(file) ?? this.reader.text(file));
    const unreadable = [...texts].find(([, text]) => text === undefined);
    // Going on would make the page look deleted.
    if (unreadable) {
      this.report.skipped(id, `its current text, ${shownPath(unreadable[0].path)}, cannot be read`);
      return undefined;
    }

    const steps = await new HistoryBuilder(
      item,
      {
        log: (file) => this.reader.log(file),
        hasContent: (file) => trimBlanks(textOf(file) ?? '') !== '',
        isSame: (current, attic) => {
          const old = textOf(attic);
          return old ? old === textOf(current) : undefined;
        },
      },
      this.report,
    ).build();
    if (steps.length === 0) return undefined;

    const text = textOf(steps.at(-1)?.file) ?? '';
    const { head: step, missing, wasChangedHere } = reconcile(steps, stored, before?.text === text, purged);
    if (wasChangedHere)
      this.report.skipped(id, before ? 'it has been edited here, and keeps that text' : 'it was purged here');
    else if (!step && missing.length === 0) this.report.counts.unchanged++;
    const plan = { id, before, steps, missing: new Set(missing) };
    if (!step) return plan;

    const size = Buffer.byteLength(text);
    const change = revisionOf(
      step,
      size,
      step.sizeChange === undefined ? Buffer.byteLength(textOf(steps.at(-2)?.file) ?? '') : 0,
    );
    const authors =
      steps.reduce<PageMeta | undefined>(
        (meta, { type, author }) => metaAfter(meta, type, author),
        undefined,
      ) ?? NO_META;
    const meta = { ...authors, custom: before?.meta.custom ?? {} };
    const { title, entry } = await this.wiki.analyser.analysePacked({ id, text, meta });
    const described = {
      revision: step.revision,
      size,
      hash: hashOfText(text),
      title,
      author: step.author,
      meta,
    };
    return {
      ...plan,
      head: {
        page: { id, live: text !== '', stamp: (before?.stamp ?? 0) + 1, text, ...described },
        change,
        entry,
      },
    };
  }

  private async storeHistories(plans: readonly Plan[], keys: ReadonlyMap<string, number>): Promise<void> {
    let rows: (PageRevision & { key: number })[] = [];
    let bytes = 0;
    const flush = async (): Promise<void> => {
      if (!this.dryRun && rows.length > 0)
        await this.wiki.database.write(({ knex }) => insertRevisions(knex, rows));
      this.report.counts.revisions += rows.length;
      [rows, bytes] = [[], 0];
    };
    for (const { id, steps, missing } of plans) {
      const key = keys.get(id);
      if (key === undefined || missing.size === 0) continue;
      let sizeBefore = 0;
      for (const step of steps) {
        const text = step.file && this.reader.text(step.file);
        const change = revisionOf(step, text ? Buffer.byteLength(text) : undefined, sizeBefore);
        sizeBefore = change.size;
        if (!missing.has(step)) continue;
        if (step.file && text === '')
          this.report.skipped(shownPath(step.file.path), 'it is empty; the revision is kept without content');
        rows.push({ ...change, key, text: text === '' ? null : (text ?? null) });
        if ((bytes += change.size + 200) > BYTES_PER_WRITE) await flush();
      }
    }
    await flush();
  }

  private async storedRevisions(pages: readonly Page[]): Promise<Map<number, Revision[]>> {
    const { reader } = this.wiki.database;
    const byKey = new Map(pages.map(({ key }) => [key, [] as Revision[]]));
    const query = reader('revisions')
      .select('page_key as key', 'revision', 'time')
      .orderBy(['page_key', 'revision']);
    for (const row of await whereAmong<Revision & { key: number }>(reader, query, 'page_key', [
      ...byKey.keys(),
    ]))
      byKey.get(row.key)?.push(row);
    return byKey;
  }
}

/** Gives the key of each page that nobody has saved since it was planned. */
async function storeHeads(transaction: Transaction, plans: readonly Plan[]): Promise<Map<string, number>> {
  const { knex, state } = transaction;
  const now = await readStamps(
    knex,
    plans.map(({ id }) => id),
  );
  const current = plans.filter(({ id, before }) => isSameState(now.get(id), before));
  const keys = new Map(current.map(({ id, before }) => [id, before?.key ?? ++state.lastPageKey]));
  const heads = current.flatMap(({ id, head }) =>
    head ? { ...head, page: { ...head.page, key: keys.get(id) ?? 0 } } : [],
  );
  await storeSaves(transaction, heads);
  await writeEntriesAtOnce(transaction, entriesOf(heads));
  if (heads.length > 0) state.linkEpoch++;
  return keys;
}
