import { storeSaves } from '../../content/editing/saves.js';
import { packInOrder } from '../../content/pages/history/packing.js';
import { isSameState, readStamps } from '../../content/pages/page-table.js';
import { insertRevisions, type NewRevision } from '../../content/pages/revision-table.js';
import { LOCAL_OPERATOR } from '../../foundation/base/actor.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import { keepProtected } from '../../identity/access/set-aside.js';
import { revisionOf } from './history.js';
import { shownPath } from './inventory.js';
import type { PageImportParts } from './page-import-parts.js';
import type { Plan } from './page-planner.js';
import { skipItem } from './skip-item.js';

const BYTES_PER_WRITE = 4 * 2 ** 20;

/**
 * Carries out plans. Each page's newest revision is stored first and its history afterwards, so that the
 * wiki is whole at every moment and a run that was killed only has gaps to fill.
 */
export class PageImporter {
  constructor(private readonly parts: PageImportParts) {}

  async store(all: readonly Plan[]): Promise<void> {
    const { wiki, syntaxes, report, survey, dryRun } = this.parts;
    const keys = new Map(dryRun ? all.map(({ id }) => [id, 0]) : []);
    const plans = await this.written(all, async (some) => {
      const stored = await wiki.database.write((transaction) => storeHeads(transaction, some));
      for (const [id, key] of stored) keys.set(id, key);
    });
    for (const { id, head } of plans) {
      if (!keys.has(id))
        report.skipped(id, 'it was edited during the import; run the import again for its history');
      else if (head) report.counts.revisions++;
      if (keys.has(id) && head?.page.live) report.counts.pages++;
      else if (keys.has(id) && head) report.deletedPages++;
    }
    await this.storeHistories(plans, keys);
    for (const plan of plans) {
      syntaxes.remarkOn(plan.id, plan, report);
      await survey.add(plan.id, plan);
    }
  }

  /** Gives the rows that went in. If the database refuses them together, each is tried alone, and a bad one skipped. */
  private async written<Row extends { readonly id: string }>(
    rows: readonly Row[],
    write: (some: readonly Row[]) => Promise<void>,
  ): Promise<readonly Row[]> {
    const { report, dryRun } = this.parts;
    try {
      if (!dryRun && rows.length > 0) await write(rows);
      return rows;
    } catch (error) {
      const stored: Row[] = [];
      for (const row of rows) {
        if (rows.length === 1) skipItem(report, row, error);
        else stored.push(...(await this.written([row], write)));
      }
      return stored;
    }
  }

  private async storeHistories(plans: readonly Plan[], keys: ReadonlyMap<string, number>): Promise<void> {
    const { wiki, reader, syntaxes, report } = this.parts;
    let rows: (NewRevision & { readonly id: string })[] = [];
    let bytes = 0;
    const flush = async (): Promise<void> => {
      const stored = await this.written(rows, async (some) => {
        const packed = await packInOrder(some);
        await wiki.database.write((transaction) => insertRevisions(transaction, packed));
      });
      report.counts.revisions += stored.length;
      [rows, bytes] = [[], 0];
    };
    for (const { id, steps, missing } of plans) {
      const key = keys.get(id);
      if (key === undefined || missing.size === 0) continue;
      let sizeBefore = 0;
      for (const step of steps) {
        const text = step.file && reader.text(step.file);
        const change = revisionOf(step, text ? Buffer.byteLength(text) : undefined, sizeBefore);
        sizeBefore = change.size;
        if (!missing.has(step)) continue;
        if (step.file && text === '')
          report.skipped(shownPath(step.file.path), 'it is empty; the revision is kept without content');
        const syntax = syntaxes.of(id, step, text ?? '');
        rows.push({ ...change, id, key, syntax, text: text === '' ? null : (text ?? null) });
        if ((bytes += change.size + 200) > BYTES_PER_WRITE) await flush();
      }
    }
    await flush();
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
  for (const { id, before, commentedPage } of current)
    if (commentedPage && !before) await keepProtected(transaction, LOCAL_OPERATOR, 'page', commentedPage, id);
  await storeSaves(transaction, heads);
  return keys;
}
