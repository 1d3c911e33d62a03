import type { Access } from '../access/access.js';
import type { Actor } from '../base/actor.js';
import { Fault, limitExceeded } from '../base/fault.js';
import { KeyedQueue } from '../base/keyed-queue.js';
import { isLongerThan, unstorableReason } from '../base/text.js';
import type { ChangeType } from '../changes/change.js';
import type { Database } from '../db/database.js';
import type { IdReader } from '../ids/id-reader.js';
import { readPages } from '../pages/page-table.js';
import { hashOfText, NO_META, trimBlanks, type Page } from '../pages/page.js';
import { entryFor } from '../search/index-entry.js';
import { NO_ENTRY } from '../search/index-writer.js';
import type { Settings } from '../settings/settings.js';
import { commitDrafts } from './commit.js';
import type { Draft } from './draft.js';

export interface EditNote {
  readonly summary: string;
  readonly minor: boolean;
}

/** Saves pages. */
export class Editor {
  private readonly turns = new KeyedQueue();

  constructor(
    private readonly database: Database,
    private readonly access: Access,
    private readonly ids: IdReader,
    private readonly settings: Settings,
  ) {}

  /** Blank text deletes the page. Text that changes nothing adds no revision. */
  async save(actor: Actor, rawId: string, text: string, note: EditNote): Promise<void> {
    const id = this.ids.page(rawId);
    await this.access.require(actor, 'edit', 'page', id);
    await this.turns.run([id], async () => {
      // Only another process can get in between, and then this one starts again from what that one saved.
      for (;;) {
        const before = (await readPages(this.database.reader, [id])).get(id);
        const draft = await this.draft(actor, id, before, text.replaceAll('\r\n', '\n'), note);
        if (!draft) return;
        if (await this.database.write((transaction) => commitDrafts(transaction, actor, [draft]))) return;
      }
    });
  }

  private async draft(
    actor: Actor,
    id: string,
    before: Page | undefined,
    given: string,
    note: EditNote,
  ): Promise<Draft | undefined> {
    const text = trimBlanks(given) === '' ? '' : given;
    if (!before?.live) {
      await this.access.require(actor, 'create', 'page', id);
      if (!text) throw new Fault('emptyNewPage', id);
    }
    if (text === before?.text) return undefined;
    const size = this.checkedSize(text, note.summary);
    const author = actor.user?.login ?? '';
    return {
      before,
      after: { id, live: text !== '', text, size, hash: hashOfText(text), title: '', author, meta: NO_META },
      type: changeType(before, text, note),
      summary: note.summary,
      entry: text ? await entryFor(text) : NO_ENTRY,
    };
  }

  private checkedSize(text: string, summary: string): number {
    const { maxPageBytes, maxSummaryLength } = this.settings;
    const size = Buffer.byteLength(text);
    if (size > maxPageBytes) throw limitExceeded(`the text has ${size} bytes`, 'maxPageBytes', maxPageBytes);
    if (isLongerThan(summary, maxSummaryLength)) {
      throw limitExceeded('the summary is too long', 'maxSummaryLength', maxSummaryLength);
    }
    const problem = unstorableReason(text) ?? unstorableReason(summary);
    if (problem) throw new Fault('invalidParams', `the text or its summary ${problem}`);
    return size;
  }
}

function changeType(before: Page | undefined, text: string, { minor }: EditNote): ChangeType {
  if (!before?.live) return 'C';
  if (!text) return 'D';
  return minor ? 'e' : 'E';
}
