import type { Knex } from 'knex';
import { denied, type Actor } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import type { Access } from '../../identity/access/access.js';
import { idAfterMoves } from '../pages/moves.js';
import type { SeenPages } from './page-mutex.js';

export interface Addressed {
  /** The id that the caller gave. */
  readonly givenId: string;
  /** Where the edit is to be saved. */
  readonly id: string;
  readonly baseRev?: number | undefined;
}

/** Leads one actor's edits to their pages, which may have moved since the edits' base revisions. */
export class MovedEdits {
  constructor(
    private readonly knex: Knex,
    private readonly access: Access,
    private readonly actor: Actor,
  ) {}

  /** Requires the right to edit the page. A page's own rules move with it, so its old id may have become closed. */
  async permitted<Edit extends Addressed>(edit: Edit): Promise<Edit> {
    const { access, actor } = this;
    if (edit.baseRev && !(await access.allows(actor, 'edit', 'page', edit.id))) {
      const id = await idAfterMoves(this.knex, edit.givenId, edit.baseRev);
      if (await access.allows(actor, 'edit', 'page', id)) return { ...edit, id };
      if (edit.id !== edit.givenId)
        throw denied(actor, `${edit.givenId} has been moved to where you may not edit it`);
    }
    await access.require(actor, 'edit', 'page', edit.id);
    return edit;
  }

  /** The edits with their pages' present ids, if any of those is not the one that was read. */
  async readdressed<Edit extends Addressed>(
    edits: readonly Edit[],
    seen: SeenPages,
  ): Promise<Edit[] | undefined> {
    const found: Edit[] = [];
    for (const edit of edits) {
      const { givenId, id, baseRev } = edit;
      const mayHaveMoved = baseRev && baseRev !== seen.get(id)?.revision;
      found.push(mayHaveMoved ? { ...edit, id: await idAfterMoves(this.knex, givenId, baseRev) } : edit);
    }
    return found.some(({ id }, at) => id !== edits[at]?.id) ? found : undefined;
  }

  /** The id that a reply may name. */
  async shownId({ givenId, id }: Addressed): Promise<string> {
    return id === givenId || (await this.access.allows(this.actor, 'read', 'page', id)) ? id : givenId;
  }

  /** Many faults name the page. Where the actor must not learn its new id, only the kind of fault is told. */
  async discreet(error: unknown, edits: readonly Addressed[]): Promise<unknown> {
    if (!(error instanceof Fault)) return error;
    for (const edit of edits) {
      const id = await this.shownId(edit);
      if (id === edit.id || !(error.message.includes(edit.id) || error.data?.id === edit.id)) continue;
      const data = error.kind === 'conflict' ? { ...error.data, id } : undefined;
      return new Fault(error.kind, `${id} has been moved; the "read" scope is needed to see more`, { data });
    }
    return error;
  }
}
