// Writes the fixture of the version in package.json. Run it once, when that version is released.
import assert from 'node:assert/strict';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { request } from 'node:http';
import { gzipSync } from 'node:zlib';
import { OAuthFlow } from '../../clients/index.js';
import { CHUNK_BYTES } from '../../src/content/media/blob-store.js';
import { VERSION } from '../../src/foundation/base/package-info.js';
import { TABLES } from '../../src/foundation/db/tables.js';
import { wikiwire } from '../support/cli.js';
import { cleanUpAll, newDatabase, newFolder, withSql } from '../support/database.js';
import { filesIn, folderWith, png } from '../support/files.js';
import { oldInstallation } from '../support/installation.js';
import { startMailServer } from '../support/mail-server.js';
import { signedHeader } from '../support/oauth.js';
import { registerClient } from '../support/oauth2.js';
import { blankPng } from '../support/pictures.js';
import { startProvider } from '../support/provider.js';
import { startReceiver } from '../support/receiver.js';
import { startSlapd } from '../support/slapd.js';
import { tusOf } from '../support/tus.js';
import { eventually, range } from '../support/waiting.js';
import { startWiki } from '../support/wiki.js';
import { workingCopy } from '../support/working-copy.js';
import { folderOf, restore } from './fixture.js';
import { LARGE, recordAnswers } from './questions.js';
import { describeSurface } from './surface.js';

const CENTURY = 100 * 365 * 86_400;
const SETTINGS = {
  superusers: ['admin', 'boss'],
  lockSeconds: CENTURY,
  sessionSeconds: CENTURY,
  auditDays: CENTURY / 86_400,
};

async function addContent(site, editor) {
  await site.pages({
    'doc:old': '====== Côte 😀 ======\n[[start]] {{:logo.png}} {{tag>sea land}} 日本語 kettle',
    'doc:index': '[[old]] [[private:]]',
    restored: 'first',
  });
  await site.admin.call('wiki.movePage', 'doc:old', 'doc:new');
  await site.admin.call('wiki.setMeta', 'doc:new', { status: ['Draft', 'ouvert'] });
  const first = await site.admin.revision('restored');
  await site.pages({ restored: '' });
  await site.admin.call('wiki.revert', 'restored', first);
  await site.admin.call('wiki.setTemplate', 'doc', 'About @PAGE@');
  await editor.call('core.lockPages', ['doc:index']);

  await site.admin.upload('large.png', png('x'.repeat(CHUNK_BYTES)));
  for (const id of ['a.png', 'twin.png', 'removed.png']) await site.admin.upload(id, png('same'));
  await site.admin.call('wiki.moveMedia', 'a.png', 'doc:b.png');
  await site.admin.call('core.deleteMedia', 'removed.png');
}

/** What has a stored form of its own: Markdown, a folder's files, a purge, a history set aside, and staged texts. */
async function addSpecialContent(site) {
  const folder = await folderWith({
    '.obsidian/app.json': '{}',
    'notes/Kettle Care.md':
      '---\naliases: [descaling]\nprice: 20\n---\n> [!tip] Use #vinegar\n\nSee [[Tea]]. ^ab12\n',
    'notes/Tea.md': '---\ntags: [drinks]\n---\n# Tea\n\n## Green\n\n[a](../doc/new.md)\n',
  });
  assert.equal((await wikiwire(['import', folder, '--markdown', '--database', site.database])).status, 0);
  await site.pages({ leak: 'secret', taken: 'earlier', newcomer: 'later' });
  const leaked = await site.admin.revision('leak');
  await site.pages({ leak: 'clean', taken: '' });
  await site.admin.call('wiki.purge', 'leak', { revisions: [leaked] });
  await site.admin.call('wiki.movePage', 'newcomer', 'taken');
  const edits = range(2).map((n) => ({
    id: `${LARGE}:staged${n}`,
    text: `staged${' '.repeat(2 ** 21)}text`,
  }));
  await site.admin.call('wiki.edit', edits);
  await site.pages({ [edits[0].id]: 'short' });
  await site.admin.upload('Photo.PNG', await blankPng(40, 20));
  await site.admin.fetch('/media/photo.png?w=10');
  await site.admin.upload('manual.txt', Buffer.from('How to descale'));
  await eventually(async () => (await site.admin.found('descale', { kind: 'media' })).length > 0);
}

/** A hook that has failed and is behind, and half an upload. Gives what a later release needs to finish them. */
async function addUnfinished(site) {
  const receiver = await (await startReceiver()).register(site.admin, { namespace: 'doc' });
  receiver.failWith(410);
  await site.pages({ 'doc:announced': 'to a webhook' });
  await eventually(async () => (await site.admin.call('webhook.list'))[0].stopped);
  const upload = await tusOf(site.admin).begin('resumed.txt', 10);
  await tusOf(site.admin).append(upload, 0, 'first');
  return { webhook: { id: receiver.id, secret: receiver.secret }, upload };
}

/** A save that has staged its texts and no more, a history that is still to be looked at, and a job's lease. */
async function breakOffSaves({ wiki }) {
  await new Promise((isStaged) =>
    wiki.editor.parts.stagedTexts.stage(['lost'], '', () => new Promise(() => isStaged())),
  );
  await wiki.database.writer('history_backlog').insert({ page_key: 1 });
  await wiki.database.writer('leases').insert({ name: 'mail', holder: 'killed', ends_at: Date.now() });
}

/** People from a directory and from single sign-on, a subscriber, and people who are invited or suspended. */
async function addPeople(site, editor) {
  const [directory, provider, box] = [await startSlapd(), await startProvider(), await startMailServer()];
  await directory.addUser('kim');
  const shared = { ...SETTINGS, database: site.database };
  const withDirectory = await startWiki({ ...shared, signInBackend: 'ldap', ldap: directory.settings });
  await withDirectory.as('kim', 'kim-secret').call('auth.createToken', 'from the directory');
  await withDirectory.stop();
  const withOthers = await startWiki({ ...shared, ...box.settings, oidc: provider.settings });
  await provider.signIn(withOthers, { sub: 'a', preferred_username: 'sam', groups: ['staff'] });
  await withOthers.with(editor.headers).call('wiki.subscribe', 'doc:', { style: 'digest' });
  await withOthers.stop();
  await site.user('away');
  await site.admin.call('auth.inviteUser', 'away');
  await site.user('gone');
  await site.admin.call('auth.updateUser', 'gone', { disabled: true });
}

async function addCredentials(site, editor) {
  const consumer = await site.admin.call('oauth.addConsumer', 'An application');
  await new OAuthFlow({ url: site.url, ...consumer }).start();
  const oauth = await site.oauth('editor');
  const url = `${site.url}/media/logo.png`;
  await fetch(url, { headers: signedHeader(oauth, { url, method: 'GET' }) });
  await site.admin.call('remote.add', 'mirror', site.url, consumer);
  await editor.call('remote.link', 'mirror', oauth);
  await site.admin.call('remote.startLink', 'mirror');
  await assert.rejects(site.as('low', 'wrong').call('core.whoAmI'));
  await site.with({ 'X-Forwarded-For': '192.0.2.1' }).call('core.login', 'editor', 'editor-secret');
  const client = await registerClient(site);
  const granted = await client.grant(editor, { scope: 'read' });

  return {
    admin: { headers: site.admin.headers },
    'imported password': { headers: site.as('j.doe', 'pw').headers },
    password: { headers: editor.headers },
    token: { headers: (await site.bearer(editor, { scopes: ['read'] })).headers },
    session: { headers: (await site.session('editor')).headers },
    oauth: { oauth },
    'OAuth 2.1': { headers: client.callerFor(granted).headers },
  };
}

/** The database as a crash would leave it, in the middle of an upload and of saves. */
async function snapshot(site) {
  const upload = request(`${site.url}/media/broken.zip`, { method: 'PUT', headers: site.admin.headers });
  upload.on('error', () => undefined).write(Buffer.alloc(3 * CHUNK_BYTES));
  await breakOffSaves(site);
  const copy = `${await newFolder()}/copy.sqlite`;
  await withSql(site.database, async (knex) => {
    await eventually(() => knex('uploads').first());
    const empty = [];
    for (const table of Object.keys(TABLES)) if (!(await knex(table).first())) empty.push(table);
    assert.deepEqual(empty, []);
    // No setting lets a link or an OAuth 2.1 token last for as long as a fixture does.
    await knex('tokens')
      .whereNotNull('expires_at')
      .update({ expires_at: Date.now() + CENTURY * 1000 });
    // These are paths of the machine that records.
    await knex('audit_events').where({ action: 'import' }).update({ target: '/imported' });
    await knex('webhooks').update({ place: '' });
    await knex.raw('vacuum into ?', [copy]);
  });
  upload.destroy();
  return readFile(copy);
}

try {
  const database = await newDatabase('');
  // An administrator comes first: a wiki that has users does not get one.
  await (await startWiki({ database })).stop();
  await wikiwire(['import', await oldInstallation(), '--database', database]);
  const site = await startWiki({ ...SETTINGS, database });
  await site.rules('doc:* editor 8');
  const editor = await site.user('editor');
  await addContent(site, editor);
  await addSpecialContent(site);
  await addPeople(site, editor);
  const callers = await addCredentials(site, editor);
  const copy = await workingCopy(site);
  await copy.does('pull', '--namespace', 'notes');
  const unfinished = await addUnfinished(site);
  const bytes = await snapshot(site);

  const folder = folderOf(VERSION);
  // Fails if it exists, since a release's fixture never changes.
  await mkdir(folder);
  await writeFile(`${folder}/wiki.sqlite.gz`, gzipSync(bytes));
  const restored = await startWiki({ ...SETTINGS, database: await restore(VERSION) });
  await writeFile(`${folder}/unfinished.json`, JSON.stringify(unfinished));
  const files = Object.entries(await filesIn(copy.folder));
  await writeFile(
    `${folder}/working-copy.json`,
    JSON.stringify(Object.fromEntries(files.map(([path, bytes]) => [path, String(bytes)]))),
  );
  await writeFile(`${folder}/answers.json`, await recordAnswers(restored, SETTINGS, callers));
  await writeFile(`${folder}/surface.json`, JSON.stringify(describeSurface()));
} finally {
  await cleanUpAll();
}
