import type { Knex } from 'knex';
import type { Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { messageOf } from '../../foundation/base/fault.js';
import { insertRows, whereAmong } from '../../foundation/db/bulk.js';
import { poolConfig } from '../../foundation/db/database.js';
import { dialectNamed } from '../../foundation/db/dialects/index.js';
import { DISCUSSION_MARK } from '../../identity/access/set-aside.js';
import type { Domain } from '../../wiki/domain.js';
import { decodeOldText, percentDecoded } from '../dokuwiki/old-text.js';
import type { Report } from '../report.js';
import { isApiToken, reportApiTokens } from './api-tokens.js';
import type { Installation } from './installation.js';
import { bytePathOf, onDisk, walkFiles, type BytePath } from './walk-files.js';
import { dropUnneededLines, linesById, WIKI_LOGS } from './wiki-logs.js';

export type ItemKind = 'page' | 'media' | 'template';
type Role = 'current' | 'attic' | 'log';

export interface SourceFile {
  readonly role: Role;
  /** From the data folder. */
  readonly path: BytePath;
  /** The id as the file's name spells it. */
  readonly spelled: string;
  /** An attic file's revision, or a current file's modification time. */
  readonly time: number;
  /** For one of the logs of the whole wiki: its lines about this id, as bytes. */
  readonly lines?: string | null;
}

/** All the files that belong to one id. A template's id is its namespace. */
export interface Item {
  readonly kind: ItemKind;
  readonly id: string;
  readonly files: SourceFile[];
}

type Entry = SourceFile & Pick<Item, 'kind' | 'id'>;

const LAYOUT: Readonly<Record<string, readonly [ItemKind, Role, RegExp]>> = {
  pages: ['page', 'current', /^(?<name>.+)\.txt$/s],
  attic: ['page', 'attic', /^(?<name>.+)\.(?<time>\d{1,11})\.txt(\.gz|\.bz2)?$/s],
  meta: ['page', 'log', /^(?<name>.+)\.changes$/s],
  media: ['media', 'current', /^(?<name>.+)$/s],
  media_attic: ['media', 'attic', /^(?<name>.+)\.(?<time>\d{1,11})(?<extension>\.[^./]*)$/s],
  media_meta: ['media', 'log', /^(?<name>.+)\.changes$/s],
};

const ROWS_PER_STEP = 1000;

/** Sorts an installation's files by id in a scratch database, so that memory does not grow with their number. */
export class Inventory {
  private constructor(
    private readonly knex: Knex,
    readonly size: number,
  ) {}

  static async use<Result>(
    wiki: Domain,
    source: Installation,
    report: Report,
    work: (inventory: Inventory) => Promise<Result>,
  ): Promise<Result> {
    // SQLite keeps temporary tables in a file without a name, which even a killed import cannot leave behind.
    const { writer: knex } = await dialectNamed('sqlite').connect('sqlite::memory:', poolConfig(1, wiki.log));
    try {
      await knex.raw('pragma temp_store = file');
      await knex.raw('create temp table files (kind, id, role, path, spelled, time, lines)');
      const rows: Entry[] = [];
      const storeRows = (): Promise<void> =>
        insertRows(
          knex,
          'files',
          rows.splice(0).map((row) => ({ lines: null, ...row })),
        );
      for await (const entry of entriesOf(wiki, source, report))
        if (rows.push(entry) >= ROWS_PER_STEP) await storeRows();
      await storeRows();
      await knex.raw('create index by_id on files (kind, id)');
      await dropUnneededLines(knex);
      // Oldest first, so that the change log ends with what changed last.
      await knex.raw(
        'create temp table items as select kind, id from files group by kind, id order by max(time), kind, id',
      );
      const [counted] = await knex('items').count<{ size: number }[]>('* as size');
      return await work(new Inventory(knex, counted?.size ?? 0));
    } finally {
      await knex.destroy();
    }
  }

  /** Those of the ids for which the installation has no file. */
  async lacking(kind: ItemKind, ids: readonly string[]): Promise<string[]> {
    const rows = await whereAmong<{ id: string }>(
      this.knex,
      this.knex('files').select('id').where({ kind }),
      'id',
      ids,
    );
    const present = new Set(rows.map(({ id }) => id));
    return ids.filter((id) => !present.has(id));
  }

  async *items(): AsyncGenerator<Item> {
    for (let after = 0; after < this.size; after += 100) {
      const rows = await this.knex('items')
        .join('files', { 'files.kind': 'items.kind', 'files.id': 'items.id' })
        .select<Entry[]>('files.*')
        .whereBetween('items.rowid', [after + 1, after + 100])
        .orderBy(['items.rowid', 'path']);
      let item: Item | undefined;
      for (const { kind, id, ...file } of rows) {
        if (item && (item.kind !== kind || item.id !== id)) yield item;
        if (item?.kind !== kind || item.id !== id) item = { kind, id, files: [] };
        item.files.push(file);
      }
      if (item) yield item;
    }
  }
}

/** Whether a file holds the comments of the discussion plugin. */
export function isDiscussion({ path }: Pick<SourceFile, 'path'>): boolean {
  return path.startsWith('meta/') && path.endsWith('.comments');
}

export function shownPath(path: BytePath): string {
  return decodeOldText(onDisk(path)).text;
}

async function* entriesOf(
  { ids }: Domain,
  { data, encoding, extensions }: Installation,
  report: Report,
): AsyncGenerator<Entry> {
  const isFeatures = (path: BytePath): boolean =>
    path.startsWith('meta/') &&
    extensions.some(({ metaExtension }) => metaExtension && path.endsWith(metaExtension));
  const skip = (path: BytePath, reason: string): void => {
    if (!isFeatures(path)) report.skipped(shownPath(path), reason);
  };
  const root = bytePathOf(data);
  const tokens: BytePath[] = [];
  for (const [tree, [kind, role, pattern]] of Object.entries(LAYOUT)) {
    const others = new Map<string, number>();
    for await (const path of walkFiles(root, tree, skip)) {
      if (isFeatures(path)) continue;
      if (isDiscussion({ path })) {
        yield* discussionEntry(ids, root, path, encoding, skip);
        continue;
      }
      if (tree === 'meta' && isApiToken(path)) {
        tokens.push(path);
        continue;
      }
      const logged = WIKI_LOGS.get(path);
      if (logged) {
        const byId = await linesById(`${root}/${path}`, ids, encoding).catch((error: unknown) =>
          skip(path, messageOf(error)),
        );
        for (const [id, lines] of byId ?? [])
          yield { kind: logged, id, role: 'log', path, spelled: id, time: 0, lines };
        continue;
      }
      const { name, time = '0', extension = '' } = pattern.exec(path.slice(tree.length + 1))?.groups ?? {};
      const spelled = idAsSpelled((name ?? '') + extension, encoding);
      const isTemplate = tree === 'pages' && /(^|:)__?template$/.test(spelled);
      const id = ids.cleanIfShort(isTemplate ? spelled.replace(/_+template$/, '') : spelled);
      if (role === 'log' && (!name || name.startsWith('_'))) {
        const type = /\.[^./]*$/.exec(path)?.[0] ?? '';
        others.set(type, (others.get(type) ?? 0) + 1);
      } else if (!name) {
        skip(path, `its name is not that of a file in ${tree}`);
      } else if (id === undefined || (id === '' && !isTemplate)) {
        skip(path, 'its name gives no id, or one that is too long');
      } else {
        const modified =
          role === 'current'
            ? await stat(onDisk(`${root}/${path}`)).catch((error: unknown) => skip(path, messageOf(error)))
            : undefined;
        yield {
          kind: isTemplate ? 'template' : kind,
          id,
          role,
          path,
          spelled,
          time: modified ? Math.floor(modified.mtimeMs / 1000) : Number(time),
        };
      }
    }
    for (const [type, count] of others)
      report.skipped(`${tree}/**/*${type} (${count})`, "DokuWiki's caches and summaries, or a plugin's data");
  }
  await reportApiTokens(root, tokens, report);
}

export function idAsSpelled(name: BytePath, encoding: string): string {
  return decodeOldText(percentDecoded(name), encoding).text.replaceAll('/', ':');
}

/** The comments on a deleted page become the history of a deleted page, so that they are no easier to find. */
async function* discussionEntry(
  ids: Domain['ids'],
  root: BytePath,
  path: BytePath,
  encoding: string,
  skip: (path: BytePath, reason: string) => void,
): AsyncGenerator<Entry> {
  const name = path.slice('meta/'.length, -'.comments'.length);
  const page = ids.cleanIfShort(idAsSpelled(name, encoding));
  const id = page && ids.cleanIfShort(page + DISCUSSION_MARK);
  if (!id) return skip(path, 'its name gives no id, or one that is too long');
  const factsOf = (file: BytePath): Promise<Stats | undefined> =>
    stat(onDisk(`${root}/${file}`)).catch(() => undefined);
  const role = (await factsOf(`pages/${name}.txt`)) ? 'current' : 'attic';
  const time = Math.floor(Math.min((await factsOf(path))?.mtimeMs ?? 0, Date.now()) / 1000);
  yield { kind: 'page', id, role, path, spelled: id, time: Math.max(time, 1) };
}
