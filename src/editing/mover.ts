import type { Access } from '../access/access.js';
import { Level } from '../access/rule.js';
import type { Actor } from '../base/actor.js';
import { Fault } from '../base/fault.js';
import { randomSecret } from '../base/secrets.js';
import { runPaced } from '../base/steps.js';
import { nextRevision } from '../changes/change.js';
import type { Database } from '../db/database.js';
import type { Transaction } from '../db/write-queue.js';
import { appendFileRevisions, hasContent, readFile } from '../files/file-table.js';
import type { IdReader } from '../ids/id-reader.js';
import { checkExtension, mediaTypeOf } from '../media/file-types.js';
import type { Page } from '../pages/page.js';
import type { Trees } from '../rendering/trees.js';
import type { MetadataIndex } from '../search/metadata-index.js';
import type { Settings } from '../settings/settings.js';
import type { Draft } from './draft.js';
import type { Drafter } from './drafter.js';
import { LinkRewriter, type Move } from './link-rewriter.js';
import { LockCheck } from './locks.js';
import type { PageWriter } from './page-writer.js';
import { MOVED_TO, vacate } from './vacate.js';

export interface Moved {
  readonly id: string;
  /** The other pages whose links were changed. */
  readonly rewritten: string[];
  /** Those that the actor can see but not save now, whose links still name the old id. */
  readonly skipped: string[];
}

interface MoverParts {
  readonly database: Database;
  readonly writer: PageWriter;
  readonly drafter: Drafter;
  readonly trees: Trees;
  readonly metadata: MetadataIndex;
  readonly access: Access;
  readonly ids: IdReader;
  readonly settings: Settings;
}

/** Gives a page or a file a new id, with its history, and rewrites the links to it in the same transaction. */
export class Mover {
  constructor(private readonly parts: MoverParts) {}

  async movePage(actor: Actor, rawFrom: string, rawTo: string): Promise<Moved> {
    const { ids, access, metadata, writer, drafter } = this.parts;
    const [from, to] = [ids.page(rawFrom), ids.page(rawTo)];
    await access.require(actor, 'edit', 'page', from);
    await access.require(actor, 'create', 'page', to);
    const move: Move = {
      kind: 'page',
      from,
      to,
      namespaces: await metadata.namespacesLeadingTo(actor, from),
    };
    const linking = (await metadata.backlinks(actor, from)).filter((id) => id !== from && id !== to);

    return writer.write(actor, [from, to, ...linking], async (pages) => {
      const [page, target] = [pages.get(from), pages.get(to)];
      if (!page?.live) throw new Fault('pageMissing', from);
      if (target?.live) throw new Fault('targetExists', to);
      const text = await this.rewrittenText(page, move);
      const arrival = await drafter.draft(actor, {
        id: to,
        before: page,
        text,
        summary: `moved from ${from}`,
        type: 'E',
      });
      const departure = await drafter.draft(actor, {
        id: from,
        before: page,
        text: '',
        summary: MOVED_TO + to,
        type: 'E',
      });
      const { drafts, ...lists } = await this.relink(actor, linking, pages, move);
      return {
        // The history goes with the page. What stays behind is a new row that only says where it went.
        drafts: [
          { ...arrival, follows: latestOf(page, target) },
          { ...departure, before: undefined, follows: page },
          ...drafts,
        ],
        guarded: [from, to],
        async first({ knex }) {
          if (target) await vacate(knex, 'page', target);
        },
        outcome: () => ({ id: to, ...lists }),
      };
    });
  }

  async moveMedia(actor: Actor, rawFrom: string, rawTo: string): Promise<Moved> {
    const { ids, access, metadata, writer, settings } = this.parts;
    const [from, to] = [ids.media(rawFrom), ids.media(rawTo)];
    await access.require(actor, 'delete', 'media', from);
    await access.require(actor, 'upload', 'media', to);
    checkExtension(to, settings.mediaExtensions);
    if (mediaTypeOf(from) !== mediaTypeOf(to))
      throw new Fault('contentMismatch', '', { subject: `extension of ${to}.` });
    const linking = await metadata.mediaUsage(actor, from);

    return writer.write(actor, linking, async (pages) => {
      const { drafts, ...lists } = await this.relink(actor, linking, pages, {
        kind: 'media',
        from,
        to,
        namespaces: [],
      });
      return {
        drafts,
        guarded: [],
        first: (transaction) => moveFile(transaction, actor, from, to),
        outcome: () => ({ id: to, ...lists }),
      };
    });
  }

  private async relink(
    actor: Actor,
    linking: readonly string[],
    pages: ReadonlyMap<string, Page>,
    move: Move,
  ): Promise<Omit<Moved, 'id'> & { drafts: Draft[] }> {
    const { access, database, drafter } = this.parts;
    const summary = `links follow the move of ${move.from} to ${move.to}`;
    const drafts: Draft[] = [];
    const skipped: string[] = [];
    const locks = await LockCheck.of(database.reader, linking);
    for (const before of linking.flatMap((id) => pages.get(id) ?? [])) {
      const { id } = before;
      const text = await this.rewrittenText(before, move);
      if (text === before.text) continue;
      const mayEdit = actor.scopes.includes('write') && (await access.level(actor, 'page', id)) >= Level.edit;
      if (!mayEdit || locks.refusal(actor, [id])) skipped.push(id);
      else drafts.push(await drafter.draft(actor, { id, before, text, summary, type: 'e' }));
    }
    return { drafts, rewritten: drafts.map(({ after }) => after.id), skipped };
  }

  private rewrittenText({ id, text }: Page, move: Move): Promise<string> {
    const rewriter = new LinkRewriter(id, move, this.parts.settings);
    return this.parts.trees.useAsWritten(text, (tree) => runPaced(rewriter.rewrite(text, tree)));
  }
}

async function moveFile(transaction: Transaction, actor: Actor, from: string, to: string): Promise<void> {
  const { knex } = transaction;
  const [file, target] = [await readFile(knex, from), await readFile(knex, to)];
  if (!hasContent(file)) throw new Fault('mediaMissing', from);
  if (hasContent(target)) throw new Fault('targetExists', to);
  if (target) await vacate(knex, 'media', target);
  const arrival = nextRevision(actor, latestOf(file, target), {
    type: 'E',
    size: file.size,
    summary: `moved from ${from}`,
  });
  const departure = nextRevision(actor, file, { type: 'D', size: 0, summary: MOVED_TO + to });
  await appendFileRevisions(transaction, [{ ...arrival, id: to, key: file.key, sha256: file.sha256 }]);
  await appendFileRevisions(transaction, [{ ...departure, id: from, key: randomSecret(12), sha256: null }]);
}

/** Revision numbers must keep rising both along the history and under the new id. */
function latestOf(
  moved: Pick<Page, 'revision' | 'size'>,
  target?: Pick<Page, 'revision'>,
): Pick<Page, 'revision' | 'size'> {
  return { revision: Math.max(moved.revision, target?.revision ?? 0), size: moved.size };
}
