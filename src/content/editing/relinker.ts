import { type Actor, callerOf } from '../../foundation/base/actor.js';
import { runPaced } from '../../foundation/base/steps.js';
import type { Database } from '../../foundation/db/database.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../../identity/access/access.js';
import { linksFollow } from '../pages/move-summaries.js';
import type { Page } from '../pages/page.js';
import type { Trees } from '../pages/trees.js';
import type { Draft } from './draft.js';
import type { Drafter } from './drafter.js';
import { LinkRewriter } from './link-rewriter.js';
import { LockCheck } from './locks.js';
import type { Move, Moved } from './move.js';
import type { SeenPages } from './page-turns.js';

/** Drafts the edits by which links follow a page or a file that moves. */
export class Relinker {
  constructor(
    private readonly database: Database,
    private readonly drafter: Drafter,
    private readonly trees: Trees,
    private readonly access: Access,
    private readonly settings: Settings,
  ) {}

  /** A page that the actor cannot save now is skipped, and does not stop the move. */
  async draft(
    actor: Actor,
    move: Move,
    linking: readonly string[],
    seen: SeenPages,
  ): Promise<{ drafts: Draft[]; moved: Moved }> {
    const summary = linksFollow(move.from, move.to);
    const drafts: Draft[] = [];
    const skipped: string[] = [];
    const locks = await LockCheck.of(this.database.reader, linking);
    for (const before of linking.flatMap((id) => seen.get(id) ?? [])) {
      const { id } = before;
      const text = await this.rewrittenText(actor, before, move);
      if (text === before.text) continue;
      const mayEdit = await this.access.allows(actor, 'edit', 'page', id);
      if (!mayEdit || locks.refusal(actor, [id])) skipped.push(id);
      else drafts.push(await this.drafter.draft(actor, { id, before, text, summary, type: 'e' }));
    }
    return { drafts, moved: { id: move.to, rewritten: drafts.map(({ after }) => after.id), skipped } };
  }

  rewrittenText(actor: Actor, { id, text }: Page, move: Move): Promise<string> {
    const rewriter = new LinkRewriter(id, move, this.settings);
    return this.trees.useAsWritten(text, (tree) => runPaced(rewriter.rewrite(text, tree)), callerOf(actor));
  }
}
