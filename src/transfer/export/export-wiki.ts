import type { Knex } from 'knex';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { readBlob } from '../../content/media/blob-store.js';
import { eachRevisionRow } from '../../content/pages/revision-table.js';
import type { Progress } from '../../foundation/base/steps.js';
import type { Syntax } from '../../foundation/base/syntax.js';
import type { Revision } from '../../foundation/changes/change.js';
import { selectLatest } from '../../foundation/changes/recent.js';
import { eachRow } from '../../foundation/db/tables.js';
import { barredLogins } from '../../identity/auth/user-marks.js';
import { readUsers } from '../../identity/auth/user-store.js';
import type { Domain } from '../../wiki/domain.js';
import { formatRules, formatUsers } from '../dokuwiki/auth-files.js';
import { formatChangeLine } from '../dokuwiki/change-lines.js';
import { formatConfTable } from '../dokuwiki/conf-tables.js';
import { formatPhpSettings } from '../dokuwiki/php-settings.js';
import { SYNTAX_EXCEPTIONS } from '../dokuwiki/syntax-mode.js';
import { Report } from '../report.js';
import { FolderWriter } from './folder-writer.js';
import { plainRules } from './plain-rules.js';
import { SyntaxExport } from './syntax-export.js';

interface HeadRow {
  readonly id: string;
  readonly live: number;
  readonly revision: number;
}

type RevisionRow = Omit<Revision, 'sizeChange'> & { readonly size_change: number };

/** Writes `data/` and `conf/` for DokuWiki, from the wiki as it is at one moment. */
export async function exportWiki(wiki: Domain, folder: string, progress?: Progress): Promise<Report> {
  const { database, settings } = wiki;
  const report = new Report();
  const files = await FolderWriter.forDokuWiki(folder, report);
  const { mode, exceptions } = await database.snapshot(async (knex) => {
    const syntaxes = await SyntaxExport.of(knex, wiki, report);
    const exporter = new Exporter(knex, files, syntaxes, report);
    const [pages, media] = [await selectLatest(knex, 'page', 0), await selectLatest(knex, 'media', 0)];
    await files.write('data/meta', '_dokuwiki.changes', [
      pages.map((change) => formatChangeLine(change.id, change)).join(''),
    ]);
    await files.write('data/meta', '_media.changes', [
      media.map((change) => formatChangeLine(change.id, change)).join(''),
    ]);

    let done = 0;
    for await (const page of eachRow<HeadRow & { page_key: number }>(knex, 'pages')) {
      await exporter.page(page);
      progress?.(++done, pages.length + media.length);
    }
    for await (const file of eachRow<HeadRow & { media_key: string }>(knex, 'media')) {
      await exporter.file(file);
      progress?.(++done, pages.length + media.length);
    }
    await exporter.templates();
    await exporter.accounts(wiki);
    return syntaxes;
  });
  await files.write('conf', 'local.php', [formatPhpSettings(settings, mode)]);
  if (exceptions) await files.write('conf', SYNTAX_EXCEPTIONS, [exceptions]);
  const interwiki = formatConfTable(settings.interwiki).replaceAll(' {base}/', ' ');
  for (const [name, text] of Object.entries({ interwiki, mime: formatConfTable(settings.mediaTypes) }))
    if (text) await files.write('conf', `${name}.local.conf`, [text]);
  return report;
}

class Exporter {
  constructor(
    private readonly knex: Knex,
    private readonly files: FolderWriter,
    private readonly syntaxes: SyntaxExport,
    private readonly report: Report,
  ) {}

  async page({ id, live, revision: current, page_key }: HeadRow & { page_key: number }): Promise<void> {
    let log = '';
    for await (const row of eachRevisionRow<RevisionRow & { text: string | null; syntax: Syntax }>(
      this.knex,
      page_key,
    )) {
      const { revision, text, syntax } = row;
      log += this.logLine(id, row);
      this.report.counts.revisions++;
      if (text === null) continue;
      await this.syntaxes.add(id, revision, { text, syntax }, revision === current);
      await this.files.write(
        'data/attic',
        `${id}.${revision}.txt.gz`,
        [await promisify(gzip)(text)],
        revision,
      );
      if (revision === current) await this.files.write('data/pages', `${id}.txt`, [text], revision);
    }
    await this.files.write('data/meta', `${id}.changes`, [log]);
    this.report.counts.pages += live;
  }

  async file({ id, live, revision: current, media_key }: HeadRow & { media_key: string }): Promise<void> {
    let log = '';
    for await (const row of eachRow<RevisionRow & { sha256: string | null }>(this.knex, 'media_revisions', {
      media_key,
    })) {
      const { revision, sha256, size } = row;
      log += this.logLine(id, row);
      this.report.counts.mediaRevisions++;
      if (sha256 === null) continue;
      const [uploadId = ''] = await this.knex('blobs').where({ sha256 }).pluck<string[]>('upload_id');
      const [, stem, extension = ''] = /^(.*?)(?:\.([^.:]*))?$/s.exec(id) ?? [];
      const [tree, name] =
        revision === current ? ['data/media', id] : ['data/media_attic', `${stem}.${revision}.${extension}`];
      await this.files.write(tree, name, readBlob(this.knex, uploadId, 0, size), revision);
    }
    await this.files.write('data/media_meta', `${id}.changes`, [log]);
    this.report.counts.media += live;
  }

  async templates(): Promise<void> {
    for await (const { namespace, inherited, text } of eachRow<{
      namespace: string;
      inherited: number;
      text: string;
    }>(this.knex, 'page_templates')) {
      await this.files.write('data/pages', `${namespace}:${inherited ? '__' : '_'}template.txt`, [text]);
      this.report.counts.templates++;
    }
  }

  async accounts(wiki: Domain): Promise<void> {
    const users = await readUsers(this.knex);
    const rules = await plainRules(
      this.knex,
      wiki,
      users.map(({ user }) => user),
    );
    const barred = await barredLogins(this.knex);
    for (const { user } of users.filter(({ user }) => barred.includes(user.login)))
      this.report.remark(
        `the user ${user.login}`,
        'may not sign in here, so their line in users.auth.php is a comment',
      );
    await this.files.write('conf', 'users.auth.php', [formatUsers(users, barred)]);
    await this.files.write('conf', 'acl.auth.php', [formatRules(rules)]);
    Object.assign(this.report.counts, { users: users.length, rules: rules.length });
  }

  private logLine(id: string, row: RevisionRow): string {
    if (/[\t\r\n]/.test(row.summary))
      this.report.repaired(
        id,
        `tabs and line breaks in the summary of revision ${row.revision} became blanks`,
      );
    return formatChangeLine(id, { ...row, sizeChange: row.size_change });
  }
}
