import { type Actor, callerOf } from '../../foundation/base/actor.js';
import { limitExceeded } from '../../foundation/base/fault.js';
import { runPaced } from '../../foundation/base/steps.js';
import { movesOf } from '../../foundation/changes/move-log.js';
import type { Database } from '../../foundation/db/database.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Page } from '../pages/page.js';
import { sourceOf, type Version } from '../pages/pages.js';
import type { Trees } from '../pages/trees.js';
import { LinkRewriter } from './link-rewriter.js';
import { idAfter, type Move } from './move.js';

type PageText = Pick<Page, 'id' | 'text' | 'syntax'>;

/** Gives texts whose links lead, after a move, where they led before it. */
export class MovedTexts {
  constructor(
    private readonly database: Database,
    private readonly trees: Trees,
    private readonly settings: Settings,
  ) {}

  /** The text to save for a page that moves, or that links to what moves. */
  async rewritten(actor: Actor, page: PageText, moves: readonly Move[]): Promise<string> {
    let { id, text } = page;
    for (const move of moves) {
      text = await this.following(actor, { id, text, syntax: page.syntax }, move);
      id = idAfter(move, 'page', id);
    }
    const [size, { maxPageBytes }] = [Buffer.byteLength(text), this.settings];
    if (text !== page.text && size > maxPageBytes) {
      const cause = `with its links rewritten, the page ${page.id} would have ${size} bytes; nothing was moved`;
      throw limitExceeded(cause, 'maxPageBytes', maxPageBytes);
    }
    return text;
  }

  /** Whether the move would change a link of this page. */
  async changes(actor: Actor, page: PageText, move: Move): Promise<boolean> {
    return (await this.following(actor, page, move)) !== page.text;
  }

  /** An old text as it must read under the page's present id. */
  async carriedOver(actor: Actor, version: Version): Promise<string> {
    const { page, revision, text } = version;
    if (revision === page.revision) return text;
    const moves = await movesOf(this.database.reader, 'page', [String(page.key)]);
    const from = moves.find((move) => move.revision > revision)?.from ?? page.id;
    if (from === page.id) return text;
    return this.following(
      actor,
      { ...sourceOf(version), id: from },
      { kind: 'page', from, to: page.id, namespaces: [] },
    );
  }

  following(actor: Actor, { id, text, syntax }: PageText, move: Move): Promise<string> {
    const rewriter = new LinkRewriter(id, move, this.settings);
    return this.trees.readAsWritten(
      { text, syntax },
      (tree) => runPaced(rewriter.rewrite(text, tree)),
      callerOf(actor),
    );
  }
}
