import { isDeepStrictEqual } from 'node:util';
import { callerOf, type Actor } from '../../foundation/base/actor.js';
import { Fault, limitExceeded, quote } from '../../foundation/base/fault.js';
import { foldCase, isLongerThan } from '../../foundation/base/text.js';
import { logChanges } from '../../foundation/changes/change-log.js';
import { nextRevision } from '../../foundation/changes/change.js';
import type { Database } from '../../foundation/db/database.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../../identity/access/access.js';
import { writePages } from '../pages/page-table.js';
import type { Analyser } from '../search/analysis/analyser.js';
import { BUILT_IN_KEYS, isKeyName, MAX_VALUE_LENGTH, type Metadata } from '../search/analysis/index-entry.js';
import { writeEntries } from '../search/storage/entry-table.js';
import { requireUnchanged, type PageMutex } from './page-mutex.js';

/** Sets callers' own metadata. It is kept with the page, so it outlives saves and rebuilds, and adds no revision. */
export class MetaEditor {
  constructor(
    private readonly database: Database,
    private readonly pageMutex: PageMutex,
    private readonly analyser: Analyser,
    private readonly access: Access,
    private readonly ids: IdReader,
    private readonly settings: Settings,
  ) {}

  /** Replaces the values of the keys given, and leaves the others. No values remove a key. */
  async set(actor: Actor, rawId: string, given: Metadata): Promise<void> {
    const id = this.ids.page(rawId);
    await this.access.require(actor, 'edit', 'page', id);
    for (const [key, values] of Object.entries(given)) checkKeyAndValues(key, values);

    await this.pageMutex.run([id], async (seen) => {
      await this.access.require(actor, 'edit', 'page', id);
      const before = seen.get(id);
      if (!before?.live) throw new Fault('pageMissing', id);
      const page = {
        ...before,
        stamp: before.stamp + 1,
        meta: { ...before.meta, custom: this.mergeValues(before.meta.custom, given) },
      };
      const { entry } = await this.analyser.analyse(page, callerOf(actor));
      return this.database.write(async (transaction) => {
        await requireUnchanged(transaction.knex, seen);
        writePages(transaction, [page]);
        if (!isDeepStrictEqual(page.meta, before.meta)) {
          const change = nextRevision(actor, page, { type: 'E', summary: '', size: page.size });
          logChanges(transaction, [{ ...change, kind: 'meta', id, revision: page.revision }]);
        }
        writeEntries(transaction, new Map([[page.key, entry]]));
      });
    });
  }

  private mergeValues(stored: Metadata, given: Metadata): Metadata {
    const byFoldedKey = new Map(
      [...Object.entries(stored), ...Object.entries(given)].map((pair) => [foldCase(pair[0]), pair]),
    );
    const kept = [...byFoldedKey.values()].filter(([, values]) => values.length > 0);
    const { maxMetaValues } = this.settings;
    if (kept.reduce((sum, [, values]) => sum + values.length, 0) > maxMetaValues) {
      throw limitExceeded('the page would have too many values', 'maxMetaValues', maxMetaValues);
    }
    return Object.fromEntries(kept);
  }
}

function checkKeyAndValues(key: string, values: readonly string[]): void {
  const refuse = (problem: string): Fault => new Fault('invalidParams', `the key ${quote(key)} ${problem}`);
  if (!isKeyName(key)) throw refuse('must be a letter followed by up to 63 letters, digits, "_", "." or "-"');
  if (BUILT_IN_KEYS.includes(foldCase(key))) throw refuse('comes from the page itself and cannot be set');
  if (foldCase(key) === 'ns') throw refuse('means a namespace in queries and cannot be set');
  if (values.some((value) => !value || isLongerThan(value, MAX_VALUE_LENGTH))) {
    throw refuse(`has a value that is empty or longer than ${MAX_VALUE_LENGTH} characters`);
  }
}
