import { diffRevisions } from '../../content/editing/diff.js';
import type { Actor } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { sha256 } from '../../foundation/base/secrets.js';
import { truncate } from '../../foundation/base/text.js';
import type { LoggedChange } from '../../foundation/changes/change-log.js';
import type { ChangeType } from '../../foundation/changes/change.js';
import { whereEntriesWent } from '../../foundation/changes/move-log.js';
import type { Domain } from '../../wiki/domain.js';
import { routes } from './routes.js';
import { describeTarget, type Subscription } from './subscription-table.js';
import type { Mail } from './transport.js';

const VERBS: Readonly<Record<ChangeType, string>> = {
  C: 'created',
  E: 'changed',
  e: 'changed',
  D: 'deleted',
  R: 'reverted',
};
const [LONGEST_DIFF, DIFFS_PER_MAIL] = [20_000, 200_000];
const [MOST_PAGES, MOST_CHANGES_PER_PAGE] = [500, 20];

type Changes = readonly [LoggedChange, ...LoggedChange[]];

/** The mail about these changes, with the reader's rights as they are now. Undefined if none is left to tell. */
export async function mailAbout(
  wiki: Domain,
  reader: Actor,
  subscription: Subscription,
  changes: readonly LoggedChange[],
): Promise<Mail | undefined> {
  const byPage = new Map<string, [LoggedChange, ...LoggedChange[]]>();
  for (const change of changes) if (!byPage.get(change.id)?.push(change)) byPage.set(change.id, [change]);
  const parts: string[] = [];
  let room = DIFFS_PER_MAIL;
  for (const ofPage of [...byPage.values()].slice(0, MOST_PAGES)) {
    const part = await aboutPage(wiki, reader, ofPage, room > 0).catch((error: unknown) => {
      // It was hidden or purged this very moment.
      if (!(error instanceof Fault && (error.isDenial || error.kind === 'pageMissing'))) throw error;
    });
    if (!part) continue;
    parts.push(part);
    room -= part.length;
  }
  const last = changes.at(-1);
  if (parts.length === 0 || !last) return undefined;
  if (byPage.size > MOST_PAGES) parts.push(`${byPage.size - MOST_PAGES} more pages have changed.\n`);

  const { target, style, secret } = subscription;
  const unsubscribeUrl = `${wiki.address.url}${routes.unsubscribe.paths[0]}?key=${secret}`;
  const isSingle = style === 'every' && changes.length === 1;
  const news = isSingle ? `${last.id} was ${VERBS[last.type]}` : `Changes to ${describeTarget(target)}`;
  return {
    subject: `[${wiki.settings.title}] ${news}`,
    text: `${parts.join('\n\n')}\n-- \nYou get this mail because you subscribed to ${describeTarget(target)}.\nUnsubscribe: ${unsubscribeUrl}\n`,
    id: sha256(`${secret} ${last.position}`).slice(0, 32),
    unsubscribeUrl,
  };
}

async function aboutPage(wiki: Domain, reader: Actor, changes: Changes, withDiff: boolean): Promise<string> {
  const { database, pages, rendering, address } = wiki;
  const [first, last] = [changes[0], changes.at(-1) ?? changes[0]];
  const id = (await whereEntriesWent(database.reader, [last])).get(last.position) ?? last.id;
  await pages.change(reader, id, last.revision);
  const [before] = await pages.history(reader, id, { before: first.revision, limit: 1 });
  const lines = changes.slice(-MOST_CHANGES_PER_PAGE).map(({ type, author, time, summary }) => {
    const when = `${new Date(time).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
    const told = ['', 'created', 'removed'].includes(summary)
      ? ''
      : `: ${summary.replace(/[\s\p{Cc}]+/gu, ' ')}`;
    return `  ${when}, ${VERBS[type]} by ${author || 'someone not signed in'}${told}`;
  });
  const earlier =
    changes.length > lines.length ? [`  ${changes.length - lines.length} earlier changes, and:`] : [];
  const diff = withDiff ? await diffOf(wiki, reader, id, before?.revision, last.revision) : '';
  return [id, new URL(rendering.urls.page(id), address.url).href, '', ...earlier, ...lines, '', diff].join(
    '\n',
  );
}

async function diffOf(
  wiki: Domain,
  reader: Actor,
  id: string,
  from: number | undefined,
  to: number,
): Promise<string> {
  const diff = await diffRevisions(wiki, reader, id, from, to).catch((error: unknown) => {
    // Trying again would fail again, and hold up every later mail.
    if (error instanceof Fault && error.kind === 'limitExceeded')
      return '@@ The change is too large to show. @@\n';
    throw error;
  });
  const hunks = diff.slice(/^@@/m.exec(diff)?.index ?? diff.length).replace(/^\\ No newline.*\n?/gm, '');
  return hunks.length > LONGEST_DIFF ? `${truncate(hunks, LONGEST_DIFF)}\n[The rest is left out.]\n` : hunks;
}
