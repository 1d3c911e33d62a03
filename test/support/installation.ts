import { symlink, writeFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { withWiki } from '../../src/cli/context.js';
import { loadImporters } from '../../src/server/features.js';
import { importWiki } from '../../src/transfer/import/import-wiki.js';
import { readInstallation } from '../../src/transfer/import/installation.js';
import { Report } from '../../src/transfer/report.js';
import { folderWith, png } from './files.js';

const log = (...lines) =>
  lines
    .map(([time, type, user, summary, ...rest]) =>
      [time, '10.0.0.1', type, 'x', user, summary, '', ...rest].join('\t'),
    )
    .join('\n') + '\n';

/** A DokuWiki as twenty years of use leave one. Every user's password is `pw`. */
export async function oldInstallation() {
  const md5 = '8fe4c11451281c094a6578e6ddbf5eed';
  const outside = await folderWith({ 'secret.txt': 'outside' });
  const root = await folderWith({
    'conf/local.php': `<?php\n$conf['title'] = 'It\\'s old; really'; // $conf['start'] = 'no';\n$conf["superuser"]="boss, @Admin";\n$conf['useslash'] = system('x');`,
    'conf/users.auth.php': `# users\r\nboss:${md5}:The Boss\\: 1:b@example.org:user\r\nj.doe:${md5}:J%c3%a9:j@example.org:user,power users\r\nlow:${md5}:L::user,admin\r\nbroken\r\n`,
    'conf/acl.auth.php':
      '\uFEFF*\t@ALL\t0\n* @user 1 # read\nPrivate:* @ALL 0\nprivate:* @power%20users 2\nhome:%USER%:* %USER% 16\nstart j%2edoe 255\n',

    'data/pages/start.txt': ['\uFEFF== Third ==\r\n', 5],
    'data/meta/start.changes': `${log([1000, 'C', 'boss', 'created'], [2000, 'e', 'j.doe', 'typo', 2], [3000, 'E', 'boss', 'é'])}30`,
    'data/meta/start.meta': 'a:0:{}',
    'data/attic/start.1000.txt': 'one',
    'data/attic/start.1500.txt.bz2': Buffer.from(
      '425a6839314159265359f745842c0000038180068582002000310c010699a72c900a2ee48a70a121ee8b0858',
      'hex',
    ),
    'data/attic/start.2000.txt.gz': gzipSync('second, cut off').subarray(0, 15),

    'data/pages/outside.txt': ['edited by hand', 9000],
    'data/meta/outside.changes': log([1000, 'C', 'boss', 'a'], [1000, 'E', 'boss', 'b']),
    'data/attic/outside.1000.txt.gz': gzipSync('logged'),

    'data/meta/gone.changes': log([1000, 'C', 'boss', 'created'], [2000, 'D', 'boss', 'removed']),
    'data/attic/gone.2000.txt.gz': gzipSync('last words'),

    'data/pages/%D1%8F/%D1%91.txt': ['encoded', 1000],
    'data/pages/я/и\u0306.txt': ['decomposed', 1000],
    'data/pages/Twin Page.txt': ['unclean twin', 3000],
    'data/pages/twin_page.txt': ['clean twin', 2000],
    'data/pages/latin.txt': [Buffer.concat([Buffer.from('caf\xe9 ', 'latin1'), Buffer.from('thé')]), 1000],
    'data/pages/private/plan.txt': ['plan', 1000],
    'data/pages/private/__template.txt': 'new @PAGE@',
    'data/pages/empty.txt': '',
    'data/pages/notes.bak': 'x',
    'data/pages/.DS_Store': 'x',

    'data/media/logo.png': png('new'),
    'data/media/_dummy': '',
    'data/media_attic/logo.1000.png': png('old'),
    'data/media_meta/logo.png.changes': log([1000, 'C', 'boss', 'created', 11], [2000, 'E', 'j.doe', '', 0]),
  });
  await writeFile(
    Buffer.concat([Buffer.from(`${root}/data/pages/`), Buffer.from('d\xe9j\xe0.txt', 'latin1')]),
    'latin name',
  );
  await symlink(`${outside}/secret.txt`, `${root}/data/pages/link.txt`);
  await symlink(outside, `${root}/data/media/linked`);
  await symlink(`${root}/conf/users.auth.php`, `${root}/data/pages/hashes.txt`);
  await symlink(`${root}/data/pages`, `${root}/data/pages/loop`);
  return root;
}

/** Does what the command does, without the cost of a process. Gives the report. */
export async function importInstallation(folder, database, options = {}) {
  const report = new Report();
  const source = await readInstallation(folder, { extensions: await loadImporters() }, report);
  const work = ({ wiki }) => importWiki(wiki, source, report, options);
  await withWiki({ ...options.stated, database }, work, source.settings);
  return report;
}

/** All pages and media with every revision's content, as a caller gets them. */
export async function contentsOf(caller) {
  const contents = {};
  for (const { id } of await caller.call('core.getRecentPageChanges')) {
    const history = await caller.all('revisions', 'wiki.getRevisions', id, {});
    contents[id] = await Promise.all(
      history.map(async ({ revision, author, summary, type }) => [
        revision,
        type,
        author,
        summary,
        await caller.call('wiki.getPage', id, revision),
      ]),
    );
  }
  for (const { id } of await caller.call('core.getRecentMediaChanges')) {
    const history = await caller.call('core.getMediaHistory', id);
    const read = (revision) => caller.call('core.getMedia', id, revision).catch(() => '');
    contents[`media ${id}`] = await Promise.all(
      history.map(async ({ revision, type, author }) => [revision, type, author, await read(revision)]),
    );
  }
  return contents;
}
