// The recent changes of the whole wiki stand in for the log of an id that has none of its own.
import type { Knex } from 'knex';
import { readFile } from 'node:fs/promises';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import { parseChangeLine } from '../dokuwiki/change-lines.js';
import { decodeOldText, linesOf } from '../dokuwiki/old-text.js';
import { onDisk, type BytePath } from './walk-files.js';

/** By path in the data folder: what it is a log of. */
export const WIKI_LOGS: ReadonlyMap<BytePath, 'page' | 'media'> = new Map([
  ['meta/_dokuwiki.changes', 'page'],
  ['meta/_media.changes', 'media'],
]);

/** The lines have one character for each byte. */
export async function linesById(
  file: BytePath,
  ids: IdReader,
  encoding: string,
): Promise<Map<string, string>> {
  const byId = new Map<string, string>();
  for (const line of linesOf(await readFile(onDisk(file), 'latin1'))) {
    const id =
      parseChangeLine(line) &&
      ids.cleanIfShort(decodeOldText(onDisk(line.split('\t')[3] ?? ''), encoding).text);
    if (id) byId.set(id, `${byId.get(id) ?? ''}${line}\n`);
  }
  return byId;
}

/** In the inventory's table. An id with no file and no deletion was removed by hand, and must not come back as a history. */
export async function dropUnneededLines(knex: Knex): Promise<void> {
  const own = (): Knex.QueryBuilder =>
    knex('files as own').whereRaw('own.kind = files.kind and own.id = files.id and own.lines is null');
  const ofWikiLogs = (): Knex.QueryBuilder => knex('files').whereNotNull('lines');
  await ofWikiLogs()
    .whereExists(own().where({ role: 'log' }))
    .delete();
  await ofWikiLogs().whereNotExists(own()).whereRaw('instr(lines, ?) = 0', ['\tD\t']).delete();
}
