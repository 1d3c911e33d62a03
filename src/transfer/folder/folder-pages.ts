import { posix } from 'node:path';
import { spellingOf } from '../../../clients/batch/names.js';
import { storeSaves } from '../../content/editing/saves.js';
import { markForPacking } from '../../content/pages/history/packed-table.js';
import { isSameState, readPages, readStamps } from '../../content/pages/page-table.js';
import {
  checkedSize,
  hashOfText,
  namesOf,
  NO_META,
  trimBlanks,
  type Page,
} from '../../content/pages/page.js';
import { insertRevisions, readRevision, type PageRevision } from '../../content/pages/revision-table.js';
import type { IndexEntry } from '../../content/search/analysis/index-entry.js';
import { runPaced } from '../../foundation/base/steps.js';
import type { Source } from '../../foundation/base/syntax.js';
import { toNfc } from '../../foundation/base/text.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { Domain } from '../../wiki/domain.js';
import { revisionOf } from '../import/history.js';
import { skipItem } from '../import/skip-item.js';
import type { SourceReader } from '../import/source-reader.js';
import { findLocalHistories } from '../import/local-history.js';
import { someOf, type Report } from '../report.js';
import type { Survey } from '../survey/survey.js';
import type { Entry } from './entries.js';
import { writeFolderRows, type FolderRow } from './folder-table.js';
import type { LinkRepair } from './link-repair.js';

interface Plan {
  readonly before: Page | undefined;
  readonly page: Omit<Page, 'key'>;
  readonly entry: IndexEntry;
  readonly change: PageRevision;
  /** The file as it is, if `change` repairs its links. */
  readonly original: PageRevision | undefined;
  readonly row: FolderRow;
}

interface FolderParts {
  readonly wiki: Domain;
  readonly reader: SourceReader;
  readonly links: LinkRepair;
  readonly survey: Survey;
  readonly known: ReadonlyMap<string, FolderRow>;
  readonly isVault: boolean;
  readonly report: Report;
}

/** Imports a folder's pages. A file's text is always stored as it is, and repairs follow as a revision of their own. */
export class FolderPages {
  constructor(private readonly parts: FolderParts) {}

  async import(files: readonly Entry[], dryRun: boolean): Promise<void> {
    const { database } = this.parts.wiki;
    const { report } = this.parts;
    const ids = files.map(({ id }) => id);
    const existing = await readPages(database.reader, ids);
    const locate = await findLocalHistories(database.reader, 'page', ids);
    const plans: Plan[] = [];
    for (const file of files) {
      const before = existing.get(file.id);
      const refusal = locate(file.id).refusal([]);
      if (refusal) report.skipped(file.name, refusal);
      else
        plans.push(
          ...((await this.plan(file, before).catch((error: unknown) => skipItem(report, file, error))) ?? []),
        );
    }
    const stored =
      dryRun || plans.length === 0 ? plans : await database.write((transaction) => store(transaction, plans));
    for (const plan of plans) {
      if (stored.includes(plan)) {
        report.counts.pages++;
        report.counts.revisions += plan.original ? 2 : 1;
      } else {
        report.skipped(plan.row.path, 'its page was edited during the import');
      }
    }
  }

  private async plan(file: Entry, before: Page | undefined): Promise<Plan[]> {
    const { wiki, report, reader, isVault } = this.parts;
    const { id, name, syntax = 'markdown' } = file;
    const written = reader.text(file);
    if (written === undefined) return [];
    if (trimBlanks(written) === '') return (report.skipped(name, 'it is empty'), []);
    const noteName = isVault && syntax === 'markdown' ? toNfc(posix.parse(name).name) : undefined;
    const meta = {
      ...(before?.meta ?? NO_META),
      noteName,
      spelling: namesOf(spellingOf(name, true), id, false, wiki.settings).spelling,
    };
    const text = await this.repaired(file, { text: written, syntax, meta });
    if (before && !(await this.needsUpdate(file, before, written, text, noteName))) return [];
    if (text !== written)
      report.repaired(name, 'links that only a folder can follow are spelled out in a second revision');

    const first = Math.max(Math.min(file.time, Math.floor(Date.now() / 1000)), (before?.revision ?? 0) + 1);
    const revision = (
      number: number,
      content: string,
      summary: string,
      sizeBefore?: number,
    ): PageRevision => {
      const step = {
        revision: number,
        type: sizeBefore === undefined ? 'C' : 'E',
        author: '',
        address: '127.0.0.1',
        summary,
      } as const;
      return {
        ...revisionOf(step, checkedSize(content, wiki.settings), sizeBefore ?? 0),
        text: content,
        syntax,
      };
    };
    const own = revision(first, written, 'imported', before?.size);
    const change = text === written ? own : revision(first + 1, text, 'links spelled out', own.size);
    const { title, entry } = await wiki.analyser.analyse({ id, text, syntax, meta });
    const described = {
      revision: change.revision,
      size: change.size,
      hash: hashOfText(text),
      title,
      author: '',
      meta,
    };
    const page = { id, live: true, stamp: (before?.stamp ?? 0) + 1, text, syntax, ...described };
    const row = {
      kind: 'page',
      id,
      path: name,
      file_revision: first,
      last_revision: change.revision,
    } as const;
    return [{ before, page, entry, change, original: change === own ? undefined : own, row }];
  }

  /** Reports what is wrong with the page that no repair mends. */
  private async repaired(file: Entry, source: Source): Promise<string> {
    const { wiki, survey, report } = this.parts;
    const { text, links, broken } = await wiki.trees.readAsWritten(source, async (tree) => {
      const repair = await runPaced(this.parts.links.repair(file, source.text, tree));
      if (repair.text === source.text) await survey.add(file.id, source, tree);
      return repair;
    });
    await survey.add(file.id, { ...source, text });
    if (broken.length > 0)
      report.remark(file.name, `it links to ${someOf([...new Set(broken)])}, which the folder lacks`);
    if (report.folder) {
      report.folder.links += links;
      report.folder.deadLinks += broken.length;
    }
    return text;
  }

  /** Whether the page should take the file's text. Only what an import made is replaced. */
  private async needsUpdate(
    { id, name, syntax }: Entry,
    before: Page,
    written: string,
    repaired: string,
    noteName: string | undefined,
  ): Promise<boolean> {
    const { wiki, known, report } = this.parts;
    const row = known.get(id);
    const isUntouched = row?.last_revision === before.revision;
    // Missing if it was purged, and then the same text must not be stored again.
    const earlier = row && (await readRevision(wiki.database.reader, before.key, row.file_revision));
    const isSame = isUntouched
      ? (earlier?.text ?? written) === written && before.text === repaired
      : earlier?.text === written || [written, repaired].includes(before.text);
    const isReadAlike = before.syntax === syntax && before.meta.noteName === noteName;
    if (isSame && (isReadAlike || !isUntouched)) report.counts.unchanged++;
    else if (isUntouched) return true;
    else
      report.skipped(
        name,
        `the page ${id} has been ${before.live ? 'written' : 'deleted'} here, and stays so`,
      );
    return false;
  }
}

/** Gives the plans whose pages nobody has saved since. */
async function store(transaction: Transaction, plans: readonly Plan[]): Promise<Plan[]> {
  const { knex, state } = transaction;
  const now = await readStamps(
    knex,
    plans.map(({ page }) => page.id),
  );
  const current = plans.filter(({ page, before }) => isSameState(now.get(page.id), before));
  const saves = current.map((plan) => ({
    ...plan,
    page: { ...plan.page, key: plan.before?.key ?? ++state.lastPageKey },
  }));
  await storeSaves(transaction, saves);
  await insertRevisions(
    transaction,
    saves.flatMap(({ original, page: { key } }) => (original ? { ...original, key } : [])),
  );
  markForPacking(
    transaction,
    saves.flatMap(({ original, page }) => (original ? page.key : [])),
  );
  await writeFolderRows(
    knex,
    saves.map(({ row }) => row),
  );
  return current;
}
