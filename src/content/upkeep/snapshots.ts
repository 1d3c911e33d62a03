import type { Knex } from 'knex';
import { setImmediate } from 'node:timers/promises';
import { z } from 'zod';
import type { Actor } from '../../foundation/base/actor.js';
import { Cursors } from '../../foundation/base/cursor.js';
import { chunksOf } from '../../foundation/base/lists.js';
import { sha256 } from '../../foundation/base/secrets.js';
import type { Syntax } from '../../foundation/base/syntax.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import { HISTORY_TABLES, withCurrentRevision } from '../../foundation/changes/history-tables.js';
import { whereAmong } from '../../foundation/db/bulk.js';
import { startingWith } from '../../foundation/db/conditions.js';
import type { Database } from '../../foundation/db/database.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import { spelledId } from '../../foundation/ids/spelling.js';
import type { Access } from '../../identity/access/access.js';
import { hasContent, modifiedAt, readLatest } from '../media/file-table.js';
import { PAGE_ENDING } from '../markup/markdown/addresses.js';
import type { PageMeta } from '../pages/page.js';

/** A page or a file as a folder needs to know it. */
export interface SnapshotItem {
  readonly kind: ChangeKind;
  readonly key: string;
  readonly id: string;
  readonly name: string;
  readonly revision: number;
  readonly size: number;
  readonly hash: string;
  readonly modified: Date;
  readonly syntax?: Syntax;
}

export interface Snapshot {
  /** From the time of the wiki's first change, which tells it from others. */
  readonly wiki: string;
  readonly isWhole: boolean;
  readonly items: SnapshotItem[];
  readonly gone: { kind: ChangeKind; id: string }[];
  readonly cursor: string;
}

interface SnapshotParts {
  readonly database: Database;
  readonly freshness: Freshness;
  readonly access: Access;
  readonly ids: IdReader;
}

const IDS_PER_READ = 500;
/** The place in the change log, the time of that entry, and all else on which the answer depends. */
const cursors = new Cursors('snapshot', z.tuple([z.int(), z.number(), z.string()]));

/** Lists a namespace for a program that keeps a copy of it, and afterwards only what has changed. */
export class Snapshots {
  constructor(private readonly parts: SnapshotParts) {}

  /** It is whole again when the log cannot tell the difference: after a change of rights, a purge or a restored backup. */
  async take(
    actor: Actor,
    namespace: string,
    kinds: readonly ChangeKind[],
    cursor: string | undefined,
  ): Promise<Snapshot> {
    const { database, freshness, access } = this.parts;
    const { reader } = database;
    const { lastChange, lastPurge } = await freshness.current();
    const rights = await access.digestOfRights(actor);
    const terms = JSON.stringify([namespace, kinds, lastPurge, rights]);
    const [after = 0, time, earlierTerms] = cursors.decode(cursor) ?? [];
    const isWhole = !rights || terms !== earlierTerms || time !== (await timeAt(reader, after));

    const wiki = lastChange > 0 ? sha256(String(await timeAt(reader, 1))).slice(0, 16) : '';
    const snapshot: Snapshot = {
      wiki,
      isWhole,
      items: [],
      gone: [],
      cursor: cursors.encode([lastChange, await timeAt(reader, lastChange), terms]),
    };
    for (const kind of kinds) {
      const among = isWhole
        ? reader(HISTORY_TABLES[kind].current).where({ live: 1 })
        : reader('changes')
            .where({ kind })
            .whereBetween('position', [after + 1, lastChange])
            .distinct();
      const all = await among
        .where(startingWith('id', namespace && `${namespace}:`))
        .orderBy('id')
        .pluck<string[]>('id');
      for (const some of chunksOf(all, IDS_PER_READ)) {
        const found = await itemsOf(reader, kind, some, this.parts.ids);
        // So that nothing is newer than the rules by which it is checked.
        await freshness.current();
        for (const {
          item: { id },
        } of await access.readable(
          actor,
          kind,
          some.map((each) => ({ id: each })),
        )) {
          const item = found.get(id);
          if (item) snapshot.items.push(item);
          else snapshot.gone.push({ kind, id });
        }
        await setImmediate();
      }
    }
    return snapshot;
  }
}

async function timeAt(knex: Knex, position: number): Promise<number> {
  return (await knex('changes').where({ position }).first<{ time: number } | undefined>('time'))?.time ?? 0;
}

/** Those of the ids that exist. It checks no permission. */
export async function itemsOf(
  knex: Knex,
  kind: ChangeKind,
  some: readonly string[],
  { rules }: IdReader,
): Promise<Map<string, SnapshotItem>> {
  const imported = await whereAmong<{ id: string; path: string }>(
    knex,
    knex('folder_files').select('id', 'path').where({ kind }),
    'id',
    some,
  );
  const paths = new Map(
    imported.map(({ id, path }) => [
      id,
      (kind === 'page' ? path.replace(PAGE_ENDING, '') : path).replaceAll('/', ':'),
    ]),
  );
  const nameOf = (id: string, spelling: string | null | undefined): string =>
    spelledId(id, spelling ?? paths.get(id), rules);
  const items: SnapshotItem[] = [];
  if (kind === 'media') {
    for (const file of [...(await readLatest(knex, some)).values()].filter(hasContent)) {
      const { key, id, revision, size, md5: hash, spelling } = file;
      items.push({
        kind,
        key,
        id,
        name: nameOf(id, spelling),
        revision,
        size,
        hash,
        modified: new Date(modifiedAt(file)),
      });
    }
  } else {
    type Row = Pick<SnapshotItem, 'id' | 'revision' | 'size' | 'hash' | 'syntax'> & {
      key: number;
      meta: string;
      time: number;
    };
    const columns = [
      'pages.page_key as key',
      'id',
      'pages.revision',
      'pages.size',
      'hash',
      'meta',
      'syntax',
      'time',
    ];
    const query = withCurrentRevision(knex, 'page').where({ live: 1 }).select(columns);
    for (const { key, meta, time, ...page } of await whereAmong<Row>(knex, query, 'id', some)) {
      const name = nameOf(page.id, (JSON.parse(meta) as PageMeta).spelling);
      items.push({ kind, key: String(key), name, modified: new Date(time), ...page });
    }
  }
  return new Map(items.map((item) => [item.id, item]));
}
