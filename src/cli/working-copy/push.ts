import { failureOf } from '../../../clients/batch/batch.js';
import type { Item } from '../../../clients/batch/fetching.js';
import type { Sending } from '../../../clients/batch/upload-plan.js';
import { sendFiles } from '../../../clients/batch/uploader.js';
import { FaultCode } from '../../../clients/generated.js';
import { WikiFault } from '../../../clients/wiki-fault.js';
import { type Edited, PageSender } from './page-sender.js';
import { isChangedThere, isEditedHere, type Pair } from './pairs.js';
import { Pull } from './pull.js';
import { nameOf, type Tracked } from './state.js';
import { survey, writtenId, type Survey } from './survey.js';
import { settledStamp, type Outcome, type WorkingCopy } from './working-copy.js';

type Deleted = Pair & { tracked: Tracked; remote: Item };

const [MOST_DELETIONS, FEW_DELETIONS] = [10, 4];

/** Why these deletions are not made unasked, if that is so: a disk that is not mounted looks the same. */
export function refusalOfDeletions({ options, state }: WorkingCopy, count: number): string | undefined {
  const isMany = count > MOST_DELETIONS || (count > FEW_DELETIONS && 2 * count > state.tracked.size);
  if (!isMany || options.allowDeletions) return undefined;
  return `${count} files are missing; --allow-deletions deletes them in the wiki, and pull --restore brings them back`;
}

/** Sends the folder's changes to the wiki. */
export class Push {
  /** The paths and the ids for which this push has made the wiki newer than the folder. */
  private readonly stale = new Set<string>();

  constructor(
    private readonly copy: WorkingCopy,
    private readonly found: Survey,
    private readonly outcome: Outcome,
  ) {}

  async run(): Promise<void> {
    const { copy, outcome, stale } = this;
    const { pairs } = this.found;
    const edited: Edited[] = [];
    for (const pair of pairs.filter((each): each is Edited => isEditedHere(each))) {
      // The wiki has moved another of the folder's files to the name of a new one.
      const namesake = (pair.tracked ?? pair.remote) ? undefined : copy.state.items.get(nameOf(pair.local));
      if (namesake) await this.attempt(pair, () => this.keepBoth(pair, namesake));
      else edited.push(pair);
    }
    const moved = pairs.filter(
      (pair): pair is Edited => pair.tracked?.isMoved === true && pair.local !== undefined,
    );
    const deleted = pairs.filter((pair): pair is Deleted => pair.tracked !== undefined && !pair.local);
    const refusal = refusalOfDeletions(copy, deleted.length);

    // Files go first, so that no page lacks its pictures. Edits go before moves, because an editor that renames a
    // file has often rewritten the links to it, and the wiki would otherwise rewrite the same lines.
    await this.sendMedia(edited.filter(({ local }) => local.kind === 'media'));
    const pages = edited.filter(({ local }) => local.kind === 'page');
    const sender = new PageSender(copy, outcome, stale);
    copy.meter.expect(pages.reduce((sum, { local }) => sum + local.size, 0));
    await sender.send(pages.filter(({ tracked }) => !tracked?.isMoved));
    if (refusal) outcome.failed.push({ path: '.', reason: refusal });
    const deleteAll = async (kind: Item['kind']): Promise<void> => {
      for (const pair of refusal ? [] : deleted)
        if (pair.remote.kind === kind) await this.attempt(pair, () => this.delete(pair));
    };
    await deleteAll('page');
    const arrived = await this.moveAll(moved);
    await sender.send(pages.filter((pair) => arrived.has(pair)));
    // A file can be deleted only once no page uses it.
    await deleteAll('media');

    if (outcome.changes.length + stale.size === 0) return;
    await copy.refresh();
    if (stale.size === 0) return;
    const now = await survey(copy);
    const isStale = ({ tracked, remote }: Pair): boolean =>
      stale.has(tracked?.path ?? '') || (remote !== undefined && stale.has(nameOf(remote)));
    await new Pull(copy, now, { ...outcome, changes: [], kept: [] }).run(now.pairs.filter(isStale));
  }

  private async sendMedia(pairs: readonly Edited[]): Promise<void> {
    const { copy, outcome } = this;
    const sendings: (Sending & { pair: Edited; base: Omit<Tracked, 'revision'> })[] = [];
    for (const pair of pairs) {
      const { local, tracked, remote } = pair;
      const base = {
        kind: 'media',
        path: local.path,
        id: tracked?.id ?? local.id,
        key: remote?.key,
        isMoved: tracked?.isMoved,
        hash: local.hash,
      } as const;
      if (remote?.hash === local.hash) copy.state.record({ set: { ...base, revision: remote.revision } });
      else if (remote && remote.hash !== tracked?.hash)
        await this.attempt(pair, () => this.keepBoth(pair, remote));
      else {
        const spelling = remote?.id ?? writtenId(copy, local.path);
        sendings.push({
          ...local,
          id: remote?.id ?? local.id,
          spelling,
          condition: remote ? { ifMatch: remote.hash } : {},
          pair,
          base,
        });
      }
    }
    const onStored = ({ pair, base }: (typeof sendings)[number]): void => {
      outcome.changes.push({ change: pair.tracked ? 'edited' : 'added', path: base.path });
      copy.state.record({ set: (pair.tracked = { ...base, revision: 0, stamp: settledStamp(pair.local) }) });
    };
    await sendFiles(copy.connection, sendings, copy.options, copy.meter, onStored, outcome.failed);
  }

  /** Files cannot be merged. `tracked` is what the numbered file still is. */
  private keepBoth(pair: Edited, remote: Item, tracked?: Tracked): void {
    const { path } = this.copy.setAside(pair.local, tracked);
    pair.tracked = undefined;
    this.stale.add(nameOf(remote));
    this.outcome.conflicts.push({
      path: pair.local.path,
      reason: `the wiki has something else of that name, so yours is now ${path}`,
    });
  }

  /** A name that is taken may be freed by another of the moves. */
  private async moveAll(moved: readonly Edited[]): Promise<Set<Edited>> {
    const { items } = this.copy.state;
    const [waiting, arrived, freed] = [
      new Set(moved.filter(({ tracked }) => tracked)),
      new Set<Edited>(),
      new Set<string>(),
    ];
    const isFree = ({ local }: Edited): boolean => !items.has(nameOf(local)) || freed.has(nameOf(local));
    for (let next = [...waiting].filter(isFree); next.length > 0; next = [...waiting].filter(isFree))
      for (const pair of next) {
        waiting.delete(pair);
        await this.attempt(pair, async () => {
          const before = pair.remote as Item;
          await this.move(pair, before);
          freed.add(nameOf(before));
          arrived.add(pair);
        });
      }
    for (const pair of waiting)
      await this.attempt(pair, () =>
        this.keepBoth(pair, items.get(nameOf(pair.local)) as Item, pair.tracked),
      );
    return arrived;
  }

  private async move(pair: Edited, remote: Item): Promise<void> {
    const { copy, stale } = this;
    const { path, kind } = pair.local;
    const method = kind === 'page' ? 'wiki.movePage' : 'wiki.moveMedia';
    const { id, rewritten } = await copy.connection.client.call(method, remote.id, writtenId(copy, path));
    copy.state.record({ set: (pair.tracked = { ...(pair.tracked as Tracked), id, isMoved: undefined }) });
    pair.remote = { ...remote, id };
    stale.add(path);
    for (const page of rewritten) stale.add(nameOf({ kind: 'page', id: page }));
    this.outcome.changes.push({ change: 'moved', path, from: this.found.names.pathOf(remote) });
  }

  private async delete(pair: Deleted): Promise<void> {
    const { client } = this.copy.connection;
    const { tracked, remote } = pair;
    const { path } = tracked;
    const baseRev = tracked.revision;
    try {
      if (remote.kind === 'page')
        await client.call('wiki.edit', [{ id: remote.id, text: '', baseRev }], {
          sum: this.copy.options.message,
        });
      else if (!isChangedThere(pair)) await client.call('core.deleteMedia', remote.id);
      else throw new WikiFault(FaultCode.conflict, '', 409);
    } catch (error) {
      if (!(error instanceof WikiFault) || !error.isConflict()) throw error;
      this.stale.add(path);
      this.outcome.conflicts.push({
        path,
        reason: 'it has been changed in the wiki, so it is back; delete it again if it is to go',
      });
      return;
    }
    this.copy.state.record({ drop: path });
    this.outcome.changes.push({ change: 'deleted', path });
  }

  private async attempt({ local, tracked }: Pair, work: () => Promise<void> | void): Promise<void> {
    try {
      await work();
    } catch (error) {
      // Without the network, all the rest would fail too.
      if (error instanceof TypeError) throw error;
      this.outcome.failed.push(failureOf(local?.path ?? tracked?.path ?? '', error));
    }
  }
}
