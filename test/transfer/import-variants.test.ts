import assert from 'node:assert/strict';
import { withOutsideUsers } from '../support/backend.js';
import { newDatabase } from '../support/database.js';
import { folderWith, png } from '../support/files.js';
import { contentsOf, importInstallation } from '../support/installation.js';
import { startWiki } from '../support/wiki.js';

const PAGE = { 'data/pages/start.txt': ['text', 1000] };
const log = (...lines) =>
  lines
    .map(([time, type, id, user]) => `${[time, '10.0.0.1', type, id, user, '', '', 0].join('\t')}\n`)
    .join('');

async function imported(files, { database, ...settings } = {}) {
  database ??= await newDatabase();
  const report = await importInstallation(await folderWith({ ...PAGE, ...files }), database);
  return Object.assign(await startWiki({ database, ...settings }), { report });
}

describe('an import with a `sepchar` of its own', () => {
  it('keeps links, anchors, rules and templates working', async () => {
    const site = await imported({
      'conf/local.php': "<?php $conf['sepchar'] = '-';",
      'conf/acl.auth.php': '* @user 8\ntop-secret:* @user 0',
      'data/pages/start.txt': '[[My Page#First Part]] [[a__b]]',
      'data/pages/my-page.txt': '== First Part ==',
      'data/pages/a__b.txt': 'kept apart',
      'data/pages/_template.txt': '@PAGE@',
    });
    const html = await site.admin.call('wiki.getPageHTML', 'start');
    assert.deepEqual(html.match(/(?<=id=)[^"]+" class="\w+/g), [
      'my-page#first-part" class="wikilink1',
      'a__b" class="wikilink1',
    ]);
    assert.deepEqual(await site.admin.call('core.getPageBackLinks', 'My Page'), ['start']);
    assert.equal(await site.admin.call('core.getPage', 'New One'), 'new one');
    assert.equal(await (await site.user('kim')).call('core.aclCheck', 'Top Secret:x'), 0);
  });
});

describe('an import with a `superuser` of its own', () => {
  const conf = (superuser) => ({ 'conf/local.php': `<?php $conf['superuser'] = '${superuser}';` });
  const levelOf = (caller) => caller.call('core.aclCheck', 'start');

  for (const superuser of ['boss', '@wheel']) {
    it(`leaves the admin that serve creates an administrator beside ${superuser}, before or after it`, async () => {
      for (const database of [await newDatabase(), (await startWiki()).database]) {
        const site = await imported(conf(superuser), { database });
        assert.deepEqual(
          [await levelOf(site.admin), await levelOf(await site.user('boss', ['wheel']))],
          [255, 255],
        );
      }
    });
  }

  it("makes no administrators of another backend's group admin, nor against the setting", async () => {
    const { database } = await imported(conf('boss'));
    const outside = await withOutsideUsers({ kim: ['admin', 'user'] }, { database });
    assert.equal(await levelOf(outside.as('kim', 'any')), 8);
    assert.equal(await levelOf((await imported(conf('boss'), { superusers: ['boss'] })).admin), 8);
  });
});

describe("an import of DokuWiki's recent changes", () => {
  it('takes authors and deletions from them where an id has no log of its own', async () => {
    const files = {
      'data/media/схема.png': [png('new'), 5000],
      'data/media_attic/схема.1000.png': png('old'),
      'data/media/own.png': png('own'),
      'data/media_meta/own.png.changes': log([1500, 'C', 'own.png', 'kim']),
      'data/meta/_media.changes': log(
        [1000, 'C', 'схема.png', 'kim'],
        [1100, 'C', 'own.png', 'nobody'],
        [1200, 'C', 'gone.png', 'kim'],
        [1300, 'C', 'erased.png', 'kim'],
        [2000, 'E', 'схема.png', 'lee'],
        [3000, 'D', 'gone.png', 'lee'],
      ),
      'data/meta/_dokuwiki.changes': log([900, 'C', 'start', 'lee']),
    };
    const site = await imported(files);
    const [newer, older, own] = ['new', 'old', 'own'].map((each) => png(each).toString('base64'));
    const expected = {
      start: [[900, 'C', 'lee', '', 'text']],
      'media схема.png': [
        [2000, 'E', 'lee', newer],
        [1000, 'C', 'kim', older],
      ],
      'media own.png': [[1500, 'C', 'kim', own]],
      'media gone.png': [
        [3000, 'D', 'lee', ''],
        [1200, 'C', 'kim', ''],
      ],
    };
    assert.deepEqual(await contentsOf(site.admin), expected);
    assert.deepEqual(await contentsOf((await imported(files, { database: site.database })).admin), expected);
  });
});

describe("an import of DokuWiki's API tokens", () => {
  it('says who needs a new one, and repeats none', async () => {
    const token = (sub) =>
      `e30=.${Buffer.from(JSON.stringify({ iss: 'dokuwiki', sub })).toString('base64')}.c2VjcmV0`;
    const { report } = await imported({
      'data/meta/jwt/a/a1.token': token('lee'),
      'data/cache/b/b2.token': token('kim'),
    });
    const notes = report.notes.filter(({ subject }) => subject.includes('token'));
    assert.deepEqual(
      notes.map(({ subject }) => subject),
      ['the API tokens of kim, lee'],
    );
    assert.match(notes[0].reason, /each user needs a new one/);
    assert.doesNotMatch(JSON.stringify(report), /c2VjcmV0/);
  });
});
