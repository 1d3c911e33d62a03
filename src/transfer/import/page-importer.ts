import pLimit from 'p-limit';
import { entriesOf, storeSaves } from '../../content/editing/saves.js';
import { packInOrder } from '../../content/pages/history/packing.js';
import { isSameState, readPages, readStamps } from '../../content/pages/page-table.js';
import {
  hashOfText,
  metaAfter,
  NO_META,
  trimBlanks,
  type Page,
  type PageMeta,
} from '../../content/pages/page.js';
import { insertRevisions, type NewRevision } from '../../content/pages/revision-table.js';
import type { PackedEntry } from '../../content/search/index-entry.js';
import { writeEntriesAtOnce } from '../../content/search/index-writer.js';
import type { Syntax } from '../../foundation/base/syntax.js';
import type { Revision } from '../../foundation/changes/change.js';
import { purgedRevisions } from '../../foundation/changes/purge-log.js';
import { whereAmong } from '../../foundation/db/bulk.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import { DISCUSSION_MARK, keepProtected } from '../../identity/access/set-aside.js';
import type { Domain } from '../../wiki/domain.js';
import { someOf, type Report } from '../report.js';
import { HistoryBuilder, reconcile, revisionOf, wasImported, type Step } from './history.js';
import { isDiscussion, shownPath, type Item, type SourceFile } from './inventory.js';
import type { RawMarkupTally } from './raw-markup.js';
import { correctRevisions, misreadRevisions } from './rereading.js';
import { skipItem } from './skip-item.js';
import type { SourceReader } from './source-reader.js';
import type { SyntaxChoice } from './syntax-choice.js';

export interface Plan {
  readonly id: string;
  readonly before: Page | undefined;
  readonly steps: readonly Step[];
  readonly missing: ReadonlySet<Step>;
  /** As the installation has it now. */
  readonly text: string;
  readonly syntax: Syntax;
  /** The page whose comments these are. */
  readonly discusses: string | undefined;
  /** The kinds of markup in the text that no rule reads, if they are known yet. */
  readonly rawMarkup?: ReadonlySet<string> | undefined;
  readonly head?: (Head & { readonly entry: PackedEntry }) | undefined;
}

/** The page's newest revision. */
interface Head {
  readonly page: Omit<Page, 'key'>;
  readonly change: Revision;
}

/** A plan whose head lacks its title and its index entry. */
type Sketch = Omit<Plan, 'head'> & { readonly head?: Head };

// Enough to keep two threads busy.
const ANALYSED_AT_ONCE = 5;
const BYTES_PER_WRITE = 4 * 2 ** 20;

/**
 * Imports pages in batches. Each page's newest revision is stored first and its history afterwards, so that the
 * wiki is whole at every moment and a run that was killed only has gaps to fill.
 */
export class PageImporter {
  constructor(
    private readonly wiki: Domain,
    private readonly reader: SourceReader,
    private readonly syntaxes: SyntaxChoice,
    private readonly report: Report,
    private readonly rawMarkup: RawMarkupTally,
    private readonly dryRun: boolean,
  ) {}

  /** Reads and analyses, and stores nothing but corrections. */
  async planAll(items: readonly Item[]): Promise<Plan[]> {
    const { database } = this.wiki;
    const existing = await readPages(
      database.reader,
      items.map(({ id }) => id),
    );
    const stored = await this.storedRevisions([...existing.values()]);
    const histories = items.map(({ id }) => existing.get(id) ?? { id });
    const purged = await purgedRevisions(database.reader, 'page', histories);
    const sketches: Sketch[] = [];
    for (const item of items) {
      const before = existing.get(item.id);
      try {
        const sketch = await this.plan(item, before, stored.get(before?.key ?? 0) ?? [], purged.get(item.id));
        if (sketch) sketches.push(sketch);
      } catch (error) {
        skipItem(this.report, item, error);
      }
    }
    const plans = await pLimit(ANALYSED_AT_ONCE).map(sketches, (sketch) =>
      this.analysed(sketch).catch((error: unknown) => skipItem(this.report, sketch, error)),
    );
    return plans.filter((plan) => plan !== undefined);
  }

  async store(all: readonly Plan[]): Promise<void> {
    const keys = new Map(this.dryRun ? all.map(({ id }) => [id, 0]) : []);
    const plans = await this.written(all, async (some) => {
      const stored = await this.wiki.database.write((transaction) => storeHeads(transaction, some));
      for (const [id, key] of stored) keys.set(id, key);
    });
    for (const { id, head } of plans) {
      if (!keys.has(id))
        this.report.skipped(id, 'it was edited during the import; run the import again for its history');
      else if (head) this.report.counts.revisions++;
      if (keys.has(id) && head?.page.live) this.report.counts.pages++;
      else if (keys.has(id) && head) this.report.deletedPages++;
    }
    await this.storeHistories(plans, keys);
    for (const plan of plans) {
      this.syntaxes.remarkOn(plan.id, plan, this.report);
      if (plan.syntax === 'dokuwiki')
        this.rawMarkup.add(plan.id, plan.rawMarkup ?? (await this.rawMarkup.kindsIn(plan.text)));
    }
  }

  /** Gives the parts that went in. If the database refuses them together, each is tried alone, and a bad one skipped. */
  private async written<Part extends { readonly id: string }>(
    parts: readonly Part[],
    write: (some: readonly Part[]) => Promise<void>,
  ): Promise<readonly Part[]> {
    try {
      if (!this.dryRun && parts.length > 0) await write(parts);
      return parts;
    } catch (error) {
      const stored: Part[] = [];
      for (const part of parts) {
        if (parts.length === 1) skipItem(this.report, part, error);
        else stored.push(...(await this.written([part], write)));
      }
      return stored;
    }
  }

  private async plan(
    item: Item,
    found: Page | undefined,
    stored: readonly Revision[],
    purged: ReadonlySet<number> | undefined,
  ): Promise<Sketch | undefined> {
    const { id } = item;
    const comments = item.files.filter(isDiscussion);
    const isTaken =
      comments.length < item.files.length || (stored[0] !== undefined && !wasImported(stored[0]));
    if (comments.length > 0 && isTaken) {
      for (const { path } of comments)
        this.report.skipped(shownPath(path), `the page ${id} exists, so its comments have no place`);
      return this.plan(
        { ...item, files: item.files.filter((file) => !isDiscussion(file)) },
        found,
        stored,
        purged,
      );
    }
    if (comments.length > 0 && comments.every((file) => !this.reader.text(file))) return undefined;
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
    const newest = steps.at(-1);
    if (!newest) return undefined;

    const text = textOf(newest.file) ?? '';
    const syntax = this.syntaxes.of(id, newest, text);
    const { before, wasCorrected } = await this.reread(item, found, steps, text);
    const latest = stored.at(-1);
    const { file } = newest;
    const isSameFile = latest !== undefined && wasImported(latest) && latest.revision === newest.revision;
    // A guess must not undo what a named encoding has made of it.
    const isSame =
      before?.text === text || (isSameFile && file !== undefined && this.reader.wasGuessed(file));
    const { head: step, missing, wasChangedHere } = reconcile(steps, stored, isSame, purged);
    if (wasChangedHere) this.report.skipped(id, whyKept(latest));
    else if (!step && missing.length === 0 && !wasCorrected) this.report.counts.unchanged++;
    const discusses = comments.length > 0 ? id.slice(0, -DISCUSSION_MARK.length) : undefined;
    const plan = { id, before, steps, missing: new Set(missing), text, syntax, discusses };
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
    const described = {
      revision: step.revision,
      size,
      hash: hashOfText(text),
      title: '',
      author: step.author,
      meta,
    };
    return {
      ...plan,
      head: {
        page: { id, live: text !== '', stamp: (before?.stamp ?? 0) + 1, text, syntax, ...described },
        change,
      },
    };
  }

  private async analysed({ head, ...plan }: Sketch): Promise<Plan> {
    if (!head) return plan;
    const survey = plan.syntax === 'dokuwiki' ? this.rawMarkup.survey : undefined;
    const { title, entry, found } = await this.wiki.analyser.analysePacked(head.page, '', survey);
    return { ...plan, rawMarkup: found, head: { ...head, page: { ...head.page, title }, entry } };
  }

  /** Corrects what an import with the wrong encoding or syntax stored. */
  private async reread(
    { id, files }: Item,
    found: Page | undefined,
    steps: readonly Step[],
    text: string,
  ): Promise<{ before: Page | undefined; wasCorrected: boolean }> {
    const logs = files.filter(({ role }) => role === 'log');
    const corrections = found
      ? await misreadRevisions(this.wiki, this.reader, this.syntaxes, found, steps, logs)
      : [];
    if (!found || corrections.length === 0) return { before: found, wasCorrected: false };
    this.report.repaired(
      id,
      `an earlier import misread revision ${someOf(corrections.map(({ revision }) => revision))}, which is corrected`,
    );
    if (!this.dryRun)
      return { before: await correctRevisions(this.wiki, found, corrections), wasCorrected: true };
    const isCurrent = corrections.some(({ revision }) => revision === found.revision);
    return { before: isCurrent ? { ...found, text } : found, wasCorrected: true };
  }

  private async storeHistories(plans: readonly Plan[], keys: ReadonlyMap<string, number>): Promise<void> {
    let rows: (NewRevision & { readonly id: string })[] = [];
    let bytes = 0;
    const flush = async (): Promise<void> => {
      const stored = await this.written(rows, async (some) => {
        const packed = await packInOrder(some);
        await this.wiki.database.write((transaction) => insertRevisions(transaction, packed));
      });
      this.report.counts.revisions += stored.length;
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
        const syntax = this.syntaxes.of(id, step, text ?? '');
        rows.push({ ...change, id, key, syntax, text: text === '' ? null : (text ?? null) });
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

function whyKept(latest: Revision | undefined): string {
  if (!latest) return 'it was purged here';
  if (!wasImported(latest)) return 'it has been edited here, and keeps that text';
  return 'an earlier import brought another text that is no older, and it keeps that';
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
  for (const { id, before, discusses } of current)
    if (discusses && !before) await keepProtected(transaction, 'page', discusses, id);
  await storeSaves(transaction, heads);
  await writeEntriesAtOnce(transaction, entriesOf(heads));
  if (heads.length > 0) state.linkEpoch++;
  return keys;
}
