import { quote } from '../../foundation/base/fault.js';
import { chunksOf } from '../../foundation/base/lists.js';
import { sha256 } from '../../foundation/base/secrets.js';
import { isPlainName } from '../../foundation/base/text.js';
import { insertRows } from '../../foundation/db/bulk.js';
import { decodeName } from '../../transfer/dokuwiki/auth-files.js';
import { linesOf } from '../../transfer/dokuwiki/old-text.js';
import type { MetaFile } from '../../transfer/import/extension.js';
import type { Report } from '../../transfer/report.js';
import type { Domain } from '../../wiki/domain.js';
import { newSubscription, subscriptions, type Style, type Subscription } from './subscription-table.js';

// A page's subscribers are in `PAGE.mlist`, and a namespace's in `NAMESPACE/.mlist`. A line is `login style time`.

export const metaExtension = '.mlist';

/** `list` is a daily list of the changed pages. Old releases wrote no style. */
const STYLES = new Map<string, Style>([
  ['every', 'every'],
  ['digest', 'digest'],
  ['list', 'digest'],
]);

type Wanted = Pick<Subscription, 'login' | 'target' | 'style'>;

/** Each is brought once, so that a repeated import does not subscribe again someone who has unsubscribed here. */
export async function importMeta(
  wiki: Domain,
  files: readonly MetaFile[],
  report: Report,
  dryRun: boolean,
): Promise<void> {
  const { database, settings } = wiki;
  const digestOf = ({ login, target }: Wanted): string =>
    sha256(JSON.stringify(['subscription', login, target]));
  const known = new Set(await database.reader('imported').pluck<string[]>('digest'));
  const listed = new Map((await readAll(wiki, files, report, dryRun)).map((each) => [digestOf(each), each]));
  const fresh = [...listed].filter(([digest]) => !known.has(digest));
  if (fresh.length > 0) report.others.subscriptions = fresh.length;
  if (fresh.length > 0 && !settings.smtpUrl)
    report.remark('the subscriptions', 'no mail is sent until the settings smtpUrl and mailFrom are given');
  for (const some of dryRun ? [] : chunksOf(fresh, 200)) {
    await database.write(async ({ knex, state }) => {
      const rows = some.map(([, wanted]) =>
        newSubscription({ ...wanted, position: state.lastChange }, settings.digestHour),
      );
      const logins = rows.map(({ login }) => login);
      const here = new Set((await subscriptions(knex).whereIn('login', logins)).map(digestOf));
      await insertRows(
        knex,
        'subscriptions',
        rows.filter((row) => !here.has(digestOf(row))).map((row) => ({ ...row })),
      );
      await insertRows(
        knex,
        'imported',
        some.map(([digest]) => ({ digest })),
        { key: ['digest'] },
      );
    });
  }
}

async function readAll(
  wiki: Domain,
  files: readonly MetaFile[],
  report: Report,
  dryRun: boolean,
): Promise<Wanted[]> {
  const { database, backends, ids } = wiki;
  const rows = await database
    .reader('import_users')
    .orderBy('source')
    .select<{ source_login: string; login: string | null }[]>();
  const accounts = new Map(rows.map((row) => [row.source_login, row.login]));
  // Among the wiki's own accounts, a namesake of one of DokuWiki's users is someone else.
  const loginOf = (name: string): string | null | undefined =>
    backends.chosen() === backends.own && !dryRun ? accounts.get(name) : backends.cleanName(name);

  return files.flatMap(({ name, text }) => {
    const written = name.slice(0, -metaExtension.length);
    const id = ids.cleanIfShort(written);
    const target = written === '' ? ':' : id && id + (written.endsWith(':') ? ':' : '');
    return linesOf(text).flatMap((line) => {
      const [user = '', named = 'every'] = line.trim().split(/\s+/);
      if (!user) return [];
      const [login, style] = [loginOf(decodeName(user)), STYLES.get(named)];
      if (login && isPlainName(login) && style && target) return { login, target, style };
      report.skipped(
        `the subscription ${quote(line.trim())} in ${name}`,
        login ? 'it cannot be read' : 'its user was not imported',
      );
      return [];
    });
  });
}
