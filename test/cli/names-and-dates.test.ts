import assert from 'node:assert/strict';
import { readdir, readFile, stat } from 'node:fs/promises';
import sharp from 'sharp';
import { wikiwire } from '../support/cli.js';
import { newFolder } from '../support/database.js';
import { filesIn, folderWith, png } from '../support/files.js';
import { assistantOf } from '../support/mcp.js';
import { blankPng } from '../support/pictures.js';
import { useWiki } from '../support/wiki.js';

const [OLD, OLDER] = [1_500_000_000, 1_400_000_000];

describe('an uploaded file', () => {
  const site = useWiki();
  const run = async (...args) => {
    const env = { WIKIWIRE_URL: site.url, WIKIWIRE_TOKEN: (await site.bearer()).token };
    return JSON.parse((await wikiwire([...args, '--json'], { env })).stdout);
  };

  it('gets its name and its date back, however it was sent, and after a move', async () => {
    const files = {
      'Été 2024/Small One.PNG': png('a'),
      'Été 2024/Small; Two.png': png('b'),
      'Middle Size.png': png(600_000),
      'Large One.png': png(9 * 2 ** 20),
    };
    await run(
      'upload',
      await folderWith(
        Object.fromEntries(Object.entries(files).map(([path, bytes]) => [path, [bytes, OLD]])),
      ),
    );
    await site.admin.call('wiki.moveMedia', 'middle_size.png', 'ete_2024:middle_size.png');
    const folder = await newFolder();
    const { downloaded } = await run('download', folder);
    assert.deepEqual(downloaded, [
      'Large One.png',
      'Été 2024/Middle Size.png',
      'Été 2024/Small One.PNG',
      'Été 2024/Small_ Two.png',
    ]);
    for (const path of downloaded) assert.equal((await stat(`${folder}/${path}`)).mtimeMs, 1000 * OLD, path);
    const { headers } = await site.admin.fetch('/media/ete_2024:small_one.png');
    assert.equal(
      headers.get('content-disposition'),
      'inline; filename="Small One.PNG"; modification-date="Fri, 14 Jul 2017 02:40:00 GMT"',
    );
    const { name, modified } = await site.admin.call('core.getMediaInfo', 'large_one.png');
    assert.deepEqual([name, Date.parse(modified)], ['Large One.png', 1000 * OLD]);
  });

  it('keeps no name that could mislead, and takes no date that is none', async () => {
    for (const written of ['a\u202Egnp.txt', '..b.txt', 'c"\r\n.txt']) {
      const id = await site.admin.call('wiki.putAttachment', written, 'eA==');
      assert.equal((await site.admin.call('core.getMediaInfo', id)).name, id);
    }
    const reply = await site.admin.fetch('/media/d.txt?modified=yesterday', { method: 'PUT', body: 'x' });
    assert.match(await reply.text(), /modified must be a time/);
  });

  it('is replaced by an older one only with --force, on either side', async () => {
    await run('upload', await folderWith({ 'a.txt': ['old', OLD] }));
    const [older, newer] = [
      await folderWith({ 'a.txt': ['older', OLDER] }),
      await folderWith({ 'a.txt': 'newer' }),
    ];
    for (const args of [
      ['upload', older],
      ['download', newer],
    ]) {
      assert.match((await run(...args, '--overwrite')).failed[0].reason, /would replace a newer file/);
      assert.deepEqual((await run(...args, '--force')).failed, []);
    }
    assert.equal(await readFile(`${newer}/a.txt`, 'utf8'), 'older');
  });

  it('can be downloaded alone, by a pattern, and scaled', async () => {
    await run(
      'upload',
      await folderWith({ 'A B.txt': 'a', 'sub/c.txt': 'c', 'sub/Wide.png': await blankPng(400, 200) }),
    );
    const { downloaded, failed } = await run(
      'download',
      await newFolder(),
      'A B.txt',
      'sub:c.txt',
      'none.txt',
    );
    assert.deepEqual([downloaded, failed.map(({ path }) => path)], [['A B.txt', 'sub/c.txt'], ['none.txt']]);
    const folder = await newFolder();
    const scaled = () =>
      run('download', folder, '--namespace', 'sub', '--pattern', '*.png', '--size', '100x100');
    await scaled();
    const { width, height } = await sharp((await filesIn(folder))['Wide.png']).metadata();
    assert.deepEqual(
      [await readdir(folder), width, height, (await scaled()).unchanged],
      [['Wide.png'], 100, 50, ['Wide.png']],
    );
  });

  it('tells when and with what a photo was taken', async () => {
    const exif = {
      IFD0: { Make: 'NIKON CORPORATION', Model: 'NIKON D90', ImageDescription: 'A <pier>' },
      IFD2: { DateTimeOriginal: '2024:03:01 14:05:00' },
    };
    const photo = await sharp(await blankPng(8, 8))
      .withExif(exif)
      .jpeg()
      .toBuffer();
    for (const [id, bytes] of [
      ['a.jpg', photo],
      ['cut.jpg', photo.subarray(0, 40)],
    ])
      await site.admin.upload(id, bytes);
    const { taken, caption, camera } = await site.admin.call('core.getMediaInfo', 'a.jpg');
    assert.deepEqual([taken, caption, camera], ['2024-03-01T14:05:00', 'A <pier>', 'NIKON D90']);
    assert.equal((await site.admin.call('core.getMediaInfo', 'cut.jpg')).camera, undefined);
  });

  it('can be read by an assistant if it is text, and so can a template', async () => {
    await site.admin.upload('a.csv', Buffer.from('\uFEFFtea,2', 'utf16le'));
    await site.admin.upload('a.png', await blankPng(2, 2));
    await site.admin.call('wiki.setTemplate', 'team', 'About @PAGE@');
    const assistant = await assistantOf(site.admin);
    assert.equal((await assistant.use('read_file', { id: 'a.csv' })).text, 'tea,2');
    assert.match(await assistant.refusal('read_file', { id: 'a.png' }), /is not text/);
    assert.equal((await assistant.use('read_template', { id: 'team:tea' })).text, 'About tea');
  });
});
