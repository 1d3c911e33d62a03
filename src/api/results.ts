import { z } from 'zod';
import { Binary } from '../base/binary.js';
import type { Change, Revision } from '../changes/change.js';
import type { PageSummary } from '../pages/page.js';
import type { Settings } from '../settings/settings.js';

export const next = z.string().optional().describe('Present while there is more; pass it back as `cursor`.');
export const ids = z.array(z.string());
export const binary = z.instanceof(Binary).meta({ type: 'string', contentEncoding: 'base64' });
export const changeType = z.string().describe('C created, E edited, e minor edit, D deleted, R reverted.');

/** DokuWiki's history comes this many entries at a time. */
export const HISTORY_ENTRIES = 20;

/** XML-RPC dates have whole seconds, so both wires give those. */
export function wholeSeconds(milliseconds: number): Date {
  return new Date(Math.floor(milliseconds / 1000) * 1000);
}

/** DokuWiki's clients take a revision's number for its time. */
export function dateOf({ revision }: Pick<Revision, 'revision'>): Date {
  return new Date(revision * 1000);
}

export function authorOrAddress({ author, address }: Revision): string {
  return author || address;
}

/** What DokuWiki calls a page's title in lists. */
export function listTitle(
  { id, title }: Pick<PageSummary, 'id' | 'title'>,
  { useHeading }: Settings,
): string {
  return title && (useHeading === 'navigation' || useHeading === 'always') ? title : id;
}

/** For a method whose only answer is that it worked. */
export async function done(work: Promise<unknown>): Promise<true> {
  await work;
  return true;
}

/** An entry of the change feed. */
export const change = z.object({
  kind: z.enum(['page', 'media']),
  id: z.string(),
  revision: z.int(),
  type: changeType,
  author: z.string(),
  summary: z.string(),
  time: z.date(),
});

export function describeChange({
  kind,
  id,
  revision,
  type,
  author,
  summary,
  time,
}: Change): z.output<typeof change> {
  return { kind, id, revision, type, author, summary, time: wholeSeconds(time) };
}
