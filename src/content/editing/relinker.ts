import type { Actor } from '../../foundation/base/actor.js';
import type { Database } from '../../foundation/db/database.js';
import type { Access } from '../../identity/access/access.js';
import type { MovedRights } from '../../identity/access/moved-rights.js';
import { linksFollow, withoutIdsIfChanged } from '../pages/move-summaries.js';
import { isSameState, readPages } from '../pages/page-table.js';
import type { Page } from '../pages/page.js';
import type { MetadataIndex } from '../search/metadata-index.js';
import type { Draft } from './draft.js';
import type { Drafter } from './drafter.js';
import { LockCheck } from './locks.js';
import type { Move, Moved } from './move.js';
import type { MovedTexts } from './moved-texts.js';
import type { SeenPages } from './page-mutex.js';

export interface RelinkerParts {
  readonly database: Database;
  readonly drafter: Drafter;
  readonly movedTexts: MovedTexts;
  readonly metadata: MetadataIndex;
  readonly access: Access;
  readonly movedRights: MovedRights;
}

/** What a move does about one page that may link to what moves. */
export interface Relink {
  readonly before: Page;
  readonly draft?: Draft;
  /** Whether a link is left as it is. */
  readonly isSkipped: boolean;
}

/** Drafts the edits by which links follow one call's moves. */
export class Relinker {
  private readonly done = new Map<string, Relink>();

  private constructor(
    private readonly parts: RelinkerParts,
    private readonly actor: Actor,
    /** For each move, the pages in which its new id may be written. */
    private readonly mayName: ReadonlyMap<Move, ReadonlySet<string>>,
    /** The pages that the actor may read, and that may link to what moves. */
    readonly ids: readonly string[],
  ) {}

  /** `linking` are the pages to look at, by default all that may link to what moves. */
  static async for(
    parts: RelinkerParts,
    actor: Actor,
    moves: readonly Move[],
    linking?: readonly string[],
  ): Promise<Relinker> {
    const ids = new Set(linking);
    for (const { kind, from } of linking ? [] : moves)
      for (const id of await parts.metadata.mayLinkTo(actor, kind, from)) ids.add(id);
    for (const id of endsOf(moves)) ids.delete(id);
    const mayName = new Map<Move, Set<string>>();
    for (const move of moves) {
      // A namespace's name is as open as a file in it, whose rules are the namespace's alone.
      const named = move.isNamespace
        ? ({ kind: 'media', from: move.from, to: `${move.to}:any` } as const)
        : move;
      mayName.set(move, await parts.movedRights.mayName(named, [...ids]));
    }
    return new Relinker(parts, actor, mayName, [...ids]);
  }

  /** When a move starts again, only the pages that have changed are drafted again. */
  async draft(seen: SeenPages): Promise<Relink[]> {
    const locks = await LockCheck.of(this.parts.database.reader, this.ids);
    const relinks: Relink[] = [];
    for (const page of this.ids.flatMap((id) => seen.get(id) ?? [])) {
      const known = this.done.get(page.id);
      const relink = known && isSameState(page, known.before) ? known : await this.relink(page, locks);
      this.done.set(page.id, relink);
      relinks.push(relink);
    }
    return relinks;
  }

  async foresee(): Promise<Pick<Moved, 'rewritten' | 'skipped'>> {
    const { reader } = this.parts.database;
    const locks = await LockCheck.of(reader, this.ids);
    const outcome = { rewritten: [] as string[], skipped: [] as string[] };
    for (const id of this.ids) {
      const page = (await readPages(reader, [id])).get(id);
      const { text, isSkipped } = page ? await this.rewrite(page, locks) : {};
      if (text !== page?.text) outcome.rewritten.push(id);
      if (isSkipped) outcome.skipped.push(id);
    }
    return outcome;
  }

  private async relink(before: Page, locks: LockCheck): Promise<Relink> {
    const { id, syntax } = before;
    const { text, summary, isSkipped } = await this.rewrite(before, locks);
    if (text === before.text) return { before, isSkipped };
    const draft = await this.parts.drafter.draft(this.actor, {
      id,
      before,
      text,
      syntax,
      summary,
      type: 'e',
    });
    return { before, draft: withoutIdsIfChanged(draft, summary), isSkipped };
  }

  /** A page that the actor cannot save now is skipped, and does not stop the move. */
  private async rewrite(
    before: Page,
    locks: LockCheck,
  ): Promise<{ text: string; summary: string; isSkipped: boolean }> {
    const { actor, parts } = this;
    const { id, syntax } = before;
    const mayEdit = (await parts.access.allows(actor, 'edit', 'page', id)) && !locks.refusal(actor, [id]);
    let [text, summary, isSkipped] = [before.text, '', false];
    for (const [move, pages] of this.mayName) {
      const page = { id, text, syntax };
      if (mayEdit && pages.has(id)) text = await parts.movedTexts.rewritten(actor, page, [move]);
      else isSkipped ||= await parts.movedTexts.changes(actor, page, move);
      if (text !== before.text) summary ||= linksFollow(move.from, move.to);
    }
    return { text, summary, isSkipped };
  }
}

/** The old and new ids of the pages that move. */
export function endsOf(moves: readonly Move[]): string[] {
  return moves.flatMap(({ kind, from, to, isNamespace }) =>
    kind === 'page' && !isNamespace ? [from, to] : [],
  );
}
