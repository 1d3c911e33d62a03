import { readState } from '../../foundation/db/state.js';
import type { Domain } from '../../wiki/domain.js';
import { countRows } from '../copy-wiki.js';
import { checkIndex } from './index-check.js';
import { checkMedia } from './media-check.js';
import { checkPages } from './page-check.js';

export interface Findings {
  readonly problems: string[];
  /** What could not be checked. */
  readonly remarks: string[];
  readonly checked: { pages: number; revisions: number; blobs: number };
  /** Those of the pages checked that have only a history. */
  readonly deletedPages: number;
}

/** Verifies all that is stored, as of one moment, while the wiki goes on serving. */
export async function checkWiki(wiki: Domain): Promise<Findings> {
  const isSameVersion = await wiki.rebuilder.isCurrent();
  const remarks = isSameVersion
    ? []
    : ['The index was built with other settings or plugins, so its words were not compared with the texts.'];
  return wiki.database.snapshot(async (knex) => {
    const state = await readState(knex);
    const [{ deleted = 0 } = {}] = await knex('pages')
      .where({ live: 0 })
      .count<{ deleted?: number | string }[]>('* as deleted');
    const problems: string[] = [];
    for (const check of [
      checkPages(knex, state),
      checkMedia(knex),
      checkIndex(knex, state, isSameVersion ? wiki.analyser : undefined),
    ]) {
      for await (const problem of check) problems.push(problem);
    }
    const logged = await countRows(knex, 'changes');
    if (logged !== state.lastChange)
      problems.push(`the change log has ${logged} of its ${state.lastChange} entries`);
    const checked = {
      pages: await countRows(knex, 'pages'),
      revisions: await countRows(knex, 'revisions'),
      blobs: await countRows(knex, 'blobs'),
    };
    return { problems, remarks, checked, deletedPages: Number(deleted) };
  });
}
