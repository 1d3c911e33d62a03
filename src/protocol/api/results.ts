import { z } from 'zod';
import type { PageSummary } from '../../content/pages/page.js';
import { Binary } from '../../foundation/base/binary.js';
import type { Change, Revision } from '../../foundation/changes/change.js';
import type { Settings } from '../../foundation/settings/settings.js';

export const next = z.string().optional().describe('Present while there is more; pass it back as `cursor`.');
export const ids = z.array(z.string());
export const titledPages = z.array(z.object({ id: z.string(), title: z.string() }));
export const heading = z.object({ level: z.int(), title: z.string(), anchor: z.string() });
export const metadata = z.record(z.string(), z.array(z.string()).readonly());
export const saved = z.object({ id: z.string(), revision: z.int(), merged: z.boolean() });
export const binary = z.instanceof(Binary).meta({ type: 'string', contentEncoding: 'base64' });
export const editorAddress = z.string().describe('Empty unless an administrator asks.');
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
  kind: z
    .enum(['page', 'media', 'meta', 'access'])
    .describe('`meta` and `access` only where they are asked for.'),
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

/** A page as the `core` methods describe it. */
export const pageInfo = z.object({
  id: z.string(),
  revision: z.int(),
  size: z.int(),
  title: z.string(),
  permission: z.int(),
  hash: z.string().describe('The MD5 of the trimmed text, if asked for.'),
  author: z.string(),
});

/** A revision as the `core` methods describe it, in histories and recent changes alike. */
export const historyEntry = z.object({
  id: z.string(),
  revision: z.int(),
  author: z.string(),
  ip: editorAddress,
  summary: z.string(),
  type: changeType,
  sizechange: z.int(),
});

export function describeRevision(
  id: string,
  { revision, author, address, summary, type, sizeChange }: Revision,
): z.output<typeof historyEntry> {
  return { id, revision, author, ip: address, summary, type, sizechange: sizeChange };
}
