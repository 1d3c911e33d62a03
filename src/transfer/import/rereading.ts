import type { Knex } from 'knex';
import { markForPacking, releaseBases } from '../../content/pages/history/packed-table.js';
import { isSameState, readPages, readStamps, writePages } from '../../content/pages/page-table.js';
import { hashOfText, type Page } from '../../content/pages/page.js';
import { readRevision, type PageRevision } from '../../content/pages/revision-table.js';
import { writeEntries } from '../../content/search/storage/entry-table.js';
import { logChanges } from '../../foundation/changes/change-log.js';
import { wasImported, type Revision } from '../../foundation/changes/change.js';
import { REVISION_COLUMNS } from '../../foundation/changes/revision-columns.js';
import { dropCaches } from '../../foundation/db/state.js';
import type { Domain } from '../../wiki/domain.js';
import { parseChangeLine } from '../dokuwiki/change-lines.js';
import { linesOf } from '../dokuwiki/old-text.js';
import { type Step } from './history.js';
import type { SourceFile } from './inventory.js';
import type { SourceReader } from './source-reader.js';
import type { SyntaxChoice } from './syntax-choice.js';

/**
 * The revisions that an earlier import, without `--encoding` or without Markdown, read wrongly. Only what is provably that misreading of
 * the same bytes is corrected, so nobody's text can be lost.
 */
export async function misreadRevisions(
  { database }: Domain,
  reader: SourceReader,
  syntaxes: SyntaxChoice,
  { id, key }: Page,
  steps: readonly Step[],
  logs: readonly SourceFile[],
): Promise<PageRevision[]> {
  const lines = logs.flatMap((log) =>
    linesOf(reader.misreading(log) ?? '').flatMap((line) => parseChangeLine(line) ?? []),
  );
  const misreadLines = new Map(lines.map((line) => [line.revision, line]));
  const corrections: PageRevision[] = [];
  for (const step of steps) {
    const { revision, file, summary, author } = step;
    const [wrongText, wrongLine] = [file && reader.misreading(file), misreadLines.get(revision)];
    const stored =
      (wrongText ?? wrongLine ?? !syntaxes.isPlain) && (await readRevision(database.reader, key, revision));
    if (!stored || !wasImported(stored)) continue;
    const text = (file && stored.text === wrongText ? reader.text(file) : undefined) ?? stored.text;
    const line =
      stored.summary === wrongLine?.summary && stored.author === wrongLine.author
        ? { summary, author }
        : stored;
    const isOwnText = !syntaxes.isPlain && file && text === reader.text(file);
    const syntax = isOwnText ? syntaxes.of(id, step, text) : stored.syntax;
    const isSameLine = line.summary === stored.summary && line.author === stored.author;
    if (text === stored.text && syntax === stored.syntax && isSameLine) continue;
    const size = text === null ? stored.size : Buffer.byteLength(text);
    corrections.push({ ...stored, summary: line.summary, author: line.author, text, syntax, size });
  }
  return corrections;
}

/** In place, so that the history is what the right encoding would have given at first. Gives the page as it is then. */
export async function correctRevisions(
  { database, analyser }: Domain,
  before: Page,
  corrections: readonly PageRevision[],
): Promise<Page | undefined> {
  const change = corrections.find(({ revision }) => revision === before.revision);
  const [text, syntax] = [change?.text ?? before.text, change?.syntax ?? before.syntax];
  const { title, entry } = await analyser.analyse({ ...before, text, syntax });
  const page = {
    ...before,
    text,
    syntax,
    title,
    size: Buffer.byteLength(text),
    hash: hashOfText(text),
    stamp: before.stamp + 1,
  };
  await database.write(async (transaction) => {
    const { knex, state } = transaction;
    if (!isSameState((await readStamps(knex, [page.id])).get(page.id), before))
      throw new Error('it was edited during the import');
    await releaseBases(
      transaction,
      page.key,
      corrections.map(({ revision }) => revision),
    );
    markForPacking(transaction, [page.key]);
    for (const correction of corrections) await storeCorrection(knex, page.key, correction);
    dropCaches(state);
    if (!change) return;
    writePages(transaction, [{ ...page, author: change.author }]);
    writeEntries(transaction, new Map([[page.key, entry]]));
    logChanges(transaction, [{ ...change, kind: 'page', id: page.id }]);
  });
  return (await readPages(database.reader, [page.id])).get(page.id);
}

async function storeCorrection(
  knex: Knex,
  key: number,
  { revision, text, syntax, size, summary, author }: PageRevision,
): Promise<void> {
  const history = (): Knex.QueryBuilder => knex('revisions').where({ page_key: key });
  await history()
    .where({ revision })
    .update({ text, packed: null, base_revision: null, syntax, size, summary, author });
  // An edit made here counted its change from the misread size.
  const [next] = await history()
    .where('revision', '>', revision)
    .orderBy('revision')
    .limit(1)
    .select<Revision[]>(REVISION_COLUMNS);
  if (next && !wasImported(next) && next.type !== 'C')
    await history()
      .where({ revision: next.revision })
      .update({ size_change: next.size - size });
}
