import assert from 'node:assert/strict';
import { wikiwire } from '../support/cli.js';
import { folderWith, png } from '../support/files.js';
import { range } from '../support/waiting.js';
import { ADMIN_PASSWORD, useWiki } from '../support/wiki.js';

describe('commands that call a running wiki', () => {
  const site = useWiki();
  const run = (...args) =>
    wikiwire([...args, '--url', site.url, '--user', 'admin'], { env: { WIKIWIRE_PASSWORD: ADMIN_PASSWORD } });
  const upload = async (...args) => {
    const { status, stdout } = await run('upload', '--json', ...args);
    return { status, ...JSON.parse(stdout) };
  };

  it('uploads a thousand files, and none on the second run', async () => {
    const folder = await folderWith(
      Object.fromEntries(range(1000).map((n) => [`Set ${n % 7}/file ${n}.txt`, `content ${n}`])),
    );
    const [first, second] = [
      await upload(folder, '--namespace', 'bulk'),
      await upload(folder, '--namespace', 'bulk'),
    ];
    assert.deepEqual(
      [first.status, first.uploaded.length, second.uploaded.length, second.unchanged.length],
      [0, 1000, 0, 1000],
    );
    assert.equal(String(await site.admin.download('bulk:set_5:file_999.txt')), 'content 999');
  });

  it('lists each refused file with its reason, and uploads the rest', async () => {
    const folder = await folderWith({
      'A b.png': png('1'),
      'a_b.png': png('2'),
      'run.exe': 'x',
      'fake.png': 'x',
      'good.png': png('3'),
      '.DS_Store': 'x',
    });
    const { status, uploaded, ignored, failed } = await upload(folder);
    assert.deepEqual([status, uploaded, ignored], [1, ['good.png'], ['.DS_Store']]);
    const reasons = Object.fromEntries(failed.map(({ path, reason }) => [path, reason]));
    assert.match(reasons['a_b.png'], /A b\.png and a_b\.png would all be a_b\.png/);
    assert.match(reasons['run.exe'], /extension is forbidden/);
    assert.match(reasons['fake.png'], /did not match/);
  });

  it('replaces a file only with --overwrite, and not in a dry run', async () => {
    await site.admin.upload('good.png', png('3'));
    const folder = await folderWith({ 'good.png': png('new') });
    assert.match((await upload(folder)).failed[0].reason, /--overwrite/);
    assert.deepEqual((await upload(folder, '--overwrite', '--dry-run')).uploaded, ['good.png']);
    assert.deepEqual(await site.admin.download('good.png'), png('3'));
    await upload(folder, '--overwrite');
    assert.deepEqual(await site.admin.download('good.png'), png('new'));
  });

  it('calls any method, with a token or OAuth too, and reports a fault in one line', async () => {
    assert.equal((await run('call', 'core.savePage', '{"page": "p", "text": "é"}')).stdout, 'true\n');
    const folder = await folderWith({ 'keys.json': JSON.stringify(await site.oauth()) });
    const read = ['call', 'wiki.getPage', '["p"]', '--url', `${site.url}/lib/exe/xmlrpc.php`];
    assert.equal((await wikiwire([...read, '--oauth', `${folder}/keys.json`])).stdout, '"é"\n');
    assert.equal(
      (await wikiwire([...read, '--xml'], { env: { WIKIWIRE_TOKEN: (await site.bearer()).token } })).stdout,
      '"é"\n',
    );
    const { status, stderr } = await wikiwire(read);
    assert.equal(status, 1);
    assert.match(stderr, /^wikiwire: fault -32603: .*not authorized.*\n$/);
  });
});
