import type { WikiClient } from 'wikiwire/client';
import { wiki, type Result, type View } from '../lib/wiki.js';
import { titleLine } from './markup.js';

/** An edit in progress. */
export interface Draft {
  /** The id that the page had at `baseRev`. */
  readonly id: string;
  readonly text: string;
  readonly syntax: View['syntax'];
  readonly summary: string;
  /** The text and the revision that it started from. */
  readonly base: string;
  readonly baseRev: number;
  /** Absent for the whole page. */
  readonly section?: { readonly anchor: string } | undefined;
}

export type Saved = Result<'wiki.putSection'>;

export function isChanged({ text, base }: Draft): boolean {
  return text !== base;
}

export async function newDraft(
  { id, revision, syntax }: Pick<View, 'id' | 'revision' | 'syntax'>,
  anchor = '',
): Promise<Draft> {
  if (!anchor) {
    // For a page that does not exist, this is its namespace's template.
    const base = await wiki.call('wiki.getPage', id, revision);
    return { id, text: base, syntax, summary: '', base, baseRev: revision };
  }
  const { text, revision: baseRev } = await wiki.call('wiki.getSection', id, anchor);
  return { id, text, syntax, summary: '', base: text, baseRev, section: { anchor } };
}

/** For a page that does not exist. Its namespace's template is used only if it is in the markup that was chosen. */
export function startedAs(draft: Draft, chosen: string, title: string): Draft {
  const syntax = chosen === 'markdown' || chosen === 'dokuwiki' ? chosen : draft.syntax;
  const template = syntax === draft.syntax ? draft.base : '';
  const base = template || (title && `${titleLine(syntax, title)}\n\n`);
  return { ...draft, syntax, base, text: base };
}

export async function saveDraft(writer: WikiClient, draft: Draft, minor: boolean): Promise<Saved> {
  const { id, text, syntax, summary: sum, baseRev, section } = draft;
  if (section) return writer.call('wiki.putSection', id, section.anchor, text, { baseRev, sum, minor });
  const [saved] = await writer.call('wiki.edit', [{ id, text, baseRev, syntax }], { sum, minor });
  return saved as Saved;
}

/**
 * The base for text that was typed while `sent` was being saved. If the page now holds more than was sent, the old
 * base has to stay, so that the next save is merged too.
 */
export async function baseAfter(sent: Draft, saved: Saved): Promise<Partial<Draft>> {
  const now = await newDraft({ ...sent, ...saved }, sent.section?.anchor).catch(() => undefined);
  if (now?.base.trimEnd() !== sent.text.trimEnd()) return {};
  return { id: now.id, base: sent.text, baseRev: now.baseRev };
}
