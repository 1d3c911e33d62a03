import { readPages } from '../../content/pages/page-table.js';
import {
  hashOfText,
  metaAfter,
  NO_META,
  trimBlanks,
  type Page,
  type PageMeta,
} from '../../content/pages/page.js';
import type { IndexEntry } from '../../content/search/analysis/index-entry.js';
import type { Syntax } from '../../foundation/base/syntax.js';
import { wasImported, type Revision } from '../../foundation/changes/change.js';
import { whereAmong } from '../../foundation/db/bulk.js';
import { DISCUSSION_MARK } from '../../identity/access/set-aside.js';
import { someOf } from '../report.js';
import { HistoryBuilder, reconcile, revisionOf, type Step } from './history.js';
import { isDiscussion, shownPath, type Item, type SourceFile } from './inventory.js';
import type { PageImportParts } from './page-import-parts.js';
import { correctRevisions, misreadRevisions } from './rereading.js';
import { skipItem } from './skip-item.js';
import { findLocalHistories, type LocalHistory } from './local-history.js';

export interface Plan {
  readonly id: string;
  readonly before: Page | undefined;
  readonly steps: readonly Step[];
  readonly missing: ReadonlySet<Step>;
  /** As the installation has it now. */
  readonly text: string;
  readonly syntax: Syntax;
  /** The page whose comments these are. */
  readonly commentedPage: string | undefined;
  readonly head?: Head | undefined;
}

/** The page's newest revision. */
interface Head {
  readonly page: Omit<Page, 'key'>;
  readonly change: Revision;
  readonly entry: IndexEntry;
}

/** Compares an installation's pages with what is stored, and works out what each still needs. */
export class PagePlanner {
  constructor(private readonly parts: PageImportParts) {}

  /** Reads and analyses, and stores nothing but corrections. */
  async planAll(items: readonly Item[]): Promise<Plan[]> {
    const { wiki, report } = this.parts;
    const { database } = wiki;
    const ids = items.map(({ id }) => id);
    const existing = await readPages(database.reader, ids);
    const stored = await this.storedRevisions([...existing.values()]);
    const locate = await findLocalHistories(database.reader, 'page', ids);
    const plans: Plan[] = [];
    for (const item of items) {
      const before = existing.get(item.id);
      try {
        const plan = await this.plan(item, before, stored.get(before?.key ?? 0) ?? [], locate(item.id));
        if (plan) plans.push(plan);
      } catch (error) {
        skipItem(report, item, error);
      }
    }
    return plans;
  }

  private async plan(
    item: Item,
    found: Page | undefined,
    stored: readonly Revision[],
    where: LocalHistory,
  ): Promise<Plan | undefined> {
    const { wiki, reader, syntaxes, report } = this.parts;
    const { id } = item;
    const comments = item.files.filter(isDiscussion);
    const isTaken =
      comments.length < item.files.length || (stored[0] !== undefined && !wasImported(stored[0]));
    if (comments.length > 0 && isTaken) {
      for (const { path } of comments)
        report.skipped(shownPath(path), `the page ${id} exists, so its comments have no place`);
      return this.plan(
        { ...item, files: item.files.filter((file) => !isDiscussion(file)) },
        found,
        stored,
        where,
      );
    }
    if (comments.length > 0 && comments.every((file) => !reader.text(file))) return undefined;
    const texts = new Map<SourceFile, string | undefined>(
      item.files.filter(({ role }) => role === 'current').map((file) => [file, reader.text(file)]),
    );
    const textOf = (file: SourceFile | undefined): string | undefined =>
      file && (texts.get(file) ?? reader.text(file));
    const unreadable = [...texts].find(([, text]) => text === undefined);
    // Going on would make the page look deleted.
    if (unreadable) {
      report.skipped(id, `its current text, ${shownPath(unreadable[0].path)}, cannot be read`);
      return undefined;
    }

    const steps = await new HistoryBuilder(
      item,
      {
        log: (file) => reader.log(file),
        hasContent: (file) => trimBlanks(textOf(file) ?? '') !== '',
        isSame: (current, attic) => {
          const old = textOf(attic);
          return old ? old === textOf(current) : undefined;
        },
      },
      report,
    ).build();
    const newest = steps.at(-1);
    if (!newest) return undefined;
    const refusal = where.refusal(steps.map(({ revision }) => revision));
    if (refusal) {
      report.skipped(id, refusal);
      return undefined;
    }

    const text = textOf(newest.file) ?? '';
    const syntax = syntaxes.of(id, newest, text);
    const { before, wasCorrected } = await this.reread(item, found, steps, text);
    const latest = stored.at(-1);
    const { file } = newest;
    const isSameFile = latest !== undefined && wasImported(latest) && latest.revision === newest.revision;
    // A run that guesses the encoding must not undo an earlier one that had `--encoding`.
    const isSame = before?.text === text || (isSameFile && file !== undefined && reader.wasGuessed(file));
    const { head: step, missing, wasChangedHere } = reconcile(steps, stored, isSame, where.purged);
    if (wasChangedHere) report.skipped(id, whyKept(latest));
    else if (!step && missing.length === 0 && !wasCorrected) report.counts.unchanged++;
    const commentedPage = comments.length > 0 ? id.slice(0, -DISCUSSION_MARK.length) : undefined;
    const plan = { id, before, steps, missing: new Set(missing), text, syntax, commentedPage };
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
    const { title, entry } = await wiki.analyser.analyse({ id, text, syntax, meta }, '', async (tree) => {
      // A plugin may change a text before it is parsed, and the tree's offsets with it.
      if (!wiki.events.has('PARSER_WIKITEXT_PREPROCESS')) await this.parts.survey.add(id, plan, tree);
    });
    const { revision, author } = step;
    const described = { revision, size, hash: hashOfText(text), title, author, meta };
    const page = { id, live: text !== '', stamp: (before?.stamp ?? 0) + 1, text, syntax, ...described };
    return { ...plan, head: { page, change, entry } };
  }

  /** Corrects what an import with the wrong encoding or syntax stored. */
  private async reread(
    { id, files }: Item,
    found: Page | undefined,
    steps: readonly Step[],
    text: string,
  ): Promise<{ before: Page | undefined; wasCorrected: boolean }> {
    const { wiki, reader, syntaxes, report, dryRun } = this.parts;
    const logs = files.filter(({ role }) => role === 'log');
    const corrections = found ? await misreadRevisions(wiki, reader, syntaxes, found, steps, logs) : [];
    if (!found || corrections.length === 0) return { before: found, wasCorrected: false };
    report.repaired(
      id,
      `an earlier import misread revision ${someOf(corrections.map(({ revision }) => revision))}, which is corrected`,
    );
    if (!dryRun) return { before: await correctRevisions(wiki, found, corrections), wasCorrected: true };
    const isCurrent = corrections.some(({ revision }) => revision === found.revision);
    return { before: isCurrent ? { ...found, text } : found, wasCorrected: true };
  }

  private async storedRevisions(pages: readonly Page[]): Promise<Map<number, Revision[]>> {
    const { reader } = this.parts.wiki.database;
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

function whyKept(latest: Revision | undefined): string {
  if (!latest || !wasImported(latest)) return 'it has been edited here, and keeps that text';
  return 'an earlier import brought another text that is no older, and it keeps that';
}
