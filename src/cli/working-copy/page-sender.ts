import { existsSync } from 'node:fs';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { failureOf } from '../../../clients/batch/batch.js';
import { syntaxOf } from '../../../clients/batch/names.js';
import type { Methods } from '../../../clients/generated.js';
import { WikiFault, type ConflictData } from '../../../clients/wiki-fault.js';
import { chunksBySize } from '../../foundation/base/lists.js';
import type { Local, Pair } from './pairs.js';
import { BYTES_PER_REQUEST, weightOf } from './pull.js';
import type { Tracked } from './state.js';
import { UNRESOLVED } from './status.js';
import { writtenId } from './survey.js';
import { countMarks, hashOfText, isUnresolved, readText, withMarks } from './texts.js';
import { settledStamp, type Outcome, type WorkingCopy } from './working-copy.js';

export type Edited = Pair & { local: Local };

interface Sending {
  readonly pair: Edited;
  readonly edit: Methods['wiki.edit']['params'][0][number];
}

/** Saves files as pages, each from its base revision, so that the wiki merges. */
export class PageSender {
  private readonly origin: 'vault' | 'folder';

  constructor(
    private readonly copy: WorkingCopy,
    private readonly outcome: Outcome,
    /** It gets the paths that the wiki now has something newer for. */
    private readonly stale: Set<string>,
  ) {
    this.origin = existsSync(join(copy.folder, '.obsidian')) ? 'vault' : 'folder';
  }

  async send(pairs: readonly Edited[]): Promise<void> {
    const batches = [...chunksBySize(pairs, ({ local }) => weightOf(local.size), BYTES_PER_REQUEST)];
    await pLimit(this.copy.options.parallel).map(batches, async (some) => {
      await this.save(some.flatMap((pair) => this.sendingFor(pair)));
      for (const { local } of some) this.copy.meter.moved(local.size);
    });
  }

  private sendingFor(pair: Edited): Sending[] {
    const { local, tracked, remote } = pair;
    const { path } = local;
    try {
      const text = readText(local);
      // An editor may be in the middle of saving it, and blank text would delete the page.
      if (!text.trim()) throw new Error('it is empty; to delete its page, delete the file');
      if (isUnresolved(text, tracked && (tracked.marks ?? 0)))
        return (this.outcome.conflicts.push({ path, reason: UNRESOLVED }), []);
      const id = tracked ? (remote ?? tracked).id : writtenId(this.copy, path);
      return [
        {
          pair,
          edit: { id, text, syntax: syntaxOf(path), baseRev: tracked?.revision ?? 0, origin: this.origin },
        },
      ];
    } catch (error) {
      return (this.outcome.failed.push(failureOf(path, error)), []);
    }
  }

  /** The wiki saves all or none, so after a refusal each half is tried by itself. */
  private async save(sendings: readonly Sending[]): Promise<void> {
    const [first, second] = sendings;
    if (!first) return;
    try {
      const { connection, options } = this.copy;
      const results = await connection.client.call(
        'wiki.edit',
        sendings.map(({ edit }) => edit),
        { sum: options.message },
      );
      for (const [at, sending] of sendings.entries())
        this.saved(sending, results[at] as (typeof results)[number]);
    } catch (error) {
      if (!(error instanceof WikiFault) || error.status >= 500) throw error;
      if (!second) return this.refused(first, error);
      const half = sendings.length >> 1;
      await this.save(sendings.slice(0, half));
      await this.save(sendings.slice(half));
    }
  }

  private saved(
    { pair, edit: { text, syntax } }: Sending,
    { revision, merged }: Pick<Methods['wiki.edit']['result'][number], 'revision' | 'merged'>,
  ): void {
    const { local, tracked: before } = pair;
    const hash = hashOfText(text);
    const tracked: Tracked = {
      ...baseOf(pair),
      // The file lacks what was merged in. Until that is pulled, it is based on what it was.
      revision: merged && before ? before.revision : revision,
      ...{ syntax, hash, marks: countMarks(text) || undefined },
      stamp: hash === local.hash ? settledStamp(local) : undefined,
    };
    this.copy.state.record({ set: (pair.tracked = tracked) });
    if (merged) this.stale.add(local.path);
    this.outcome.changes.push({ change: before ? 'edited' : 'added', path: local.path });
  }

  private refused(sending: Sending, fault: WikiFault): void {
    const { path } = sending.pair.local;
    try {
      if (!fault.isConflict() || !fault.data?.parts) throw fault;
      this.mark(sending, fault.data);
    } catch (error) {
      this.outcome.failed.push(failureOf(path, error));
    }
  }

  private mark({ pair, edit }: Sending, { parts = [], revision, exists }: ConflictData): void {
    const { copy } = this;
    const { local, tracked: before } = pair;
    const base = { ...baseOf(pair), revision, syntax: edit.syntax, marks: before?.marks };
    // A push that was broken off may have created it already.
    if (
      parts.every(
        (part) => typeof part === 'string' || hashOfText(part.current ?? '') === hashOfText(part.yours ?? ''),
      )
    )
      return copy.state.record({
        set: { ...base, hash: hashOfText(edit.text), marks: countMarks(edit.text) || undefined },
      });
    copy.writeText(withMarks(parts), new Date(), { ...base, hash: '' }, local);
    // Once it is resolved, it is a new page.
    if (!exists) copy.state.record({ drop: local.path });
    const cause = exists
      ? 'the wiki has other changes to the same lines'
      : 'its page has been deleted in the wiki';
    this.outcome.conflicts.push({
      path: local.path,
      reason: `${cause}; both sides are now in the file, between marks`,
    });
  }
}

function baseOf({ tracked, local }: Edited): Pick<Tracked, 'kind' | 'path' | 'id' | 'key' | 'isMoved'> {
  return {
    kind: 'page',
    path: local.path,
    id: tracked?.id ?? local.id,
    key: tracked?.key,
    isMoved: tracked?.isMoved,
  };
}
