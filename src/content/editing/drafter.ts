import { callerOf, type Actor } from '../../foundation/base/actor.js';
import { Fault, limitExceeded } from '../../foundation/base/fault.js';
import type { Syntax } from '../../foundation/base/syntax.js';
import { isLongerThan, unstorableReason } from '../../foundation/base/text.js';
import type { ChangeType } from '../../foundation/changes/change.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import type { Settings } from '../../foundation/settings/settings.js';
import { checkLinkBytes } from '../markup/targets.js';
import { pack } from '../pages/history/packing.js';
import { checkedSize, hashOfText, metaAfter, trimBlanks, type Page, type PageMeta } from '../pages/page.js';
import type { Analyser } from '../search/analysis/analyser.js';
import type { Draft } from './draft.js';

export interface Proposal {
  readonly id: string;
  readonly before: Page | undefined;
  /** Blank deletes the page. */
  readonly text: string;
  readonly syntax: Syntax;
  readonly summary: string;
  /** For a page that exists before and after, or that a revert restores. */
  readonly type: Extract<ChangeType, 'E' | 'e' | 'R'>;
  /** For a page that is created from a file, or that gets another name. */
  readonly names?: Pick<PageMeta, 'spelling' | 'noteName'> | undefined;
}

/** Does the slow part of a save: plugins' handlers, parsing, the index entry and packing the text before. It checks no permission. */
export class Drafter {
  constructor(
    private readonly analyser: Analyser,
    private readonly events: EventBus,
    private readonly settings: Settings,
  ) {}

  async draft(actor: Actor, { id, before, syntax, ...proposed }: Proposal): Promise<Draft> {
    const event = await this.events.beforeWrite('COMMON_WIKIPAGE_SAVE', {
      actor,
      id,
      oldContent: before?.text ?? '',
      newContent: proposed.text,
      syntax,
      summary: proposed.summary,
    });
    const { newContent, summary } = event.data;
    const text = trimBlanks(newContent) === '' ? '' : newContent;
    const size = checkedSize(text, this.settings);
    this.checkStorable(text, summary);

    const isNew = !before?.live && proposed.type !== 'R';
    const type = text ? (isNew ? 'C' : proposed.type) : 'D';
    const author = actor.user?.login ?? '';
    const meta = { ...metaAfter(before?.meta, type, author), ...proposed.names };
    const { title, entry, linkBytes } = await this.analyser.analyse(
      { id, text, syntax, meta },
      callerOf(actor),
    );
    checkLinkBytes(linkBytes, this.settings);
    const after = { id, live: text !== '', text, syntax, size, hash: hashOfText(text), title, author, meta };
    const superseded =
      before?.live && typeof before.chain === 'number'
        ? await pack(before.text, text, before.chain)
        : undefined;
    return { before, after, type, summary, entry, event, superseded };
  }

  private checkStorable(text: string, summary: string): void {
    const { maxSummaryLength } = this.settings;
    if (isLongerThan(summary, maxSummaryLength)) {
      throw limitExceeded('the summary is too long', 'maxSummaryLength', maxSummaryLength);
    }
    const problem = unstorableReason(text) ?? unstorableReason(summary);
    if (problem) throw new Fault('invalidParams', `the text or its summary ${problem}`);
  }
}
