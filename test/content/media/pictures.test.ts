import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { getPriority } from 'node:os';
import { mock } from 'node:test';
import sharp from 'sharp';
import { Unscalable } from '../../../src/content/media/pictures/jobs.js';
import { Scaler } from '../../../src/content/media/pictures/scaler.js';
import { atEnd } from '../../support/database.js';
import { png } from '../../support/files.js';
import {
  animatedPng,
  blankPng,
  cornersOf,
  oriented,
  quarters,
  shapeOf,
  UPRIGHT,
} from '../../support/pictures.js';
import { eventually, range } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const bytesOf = async (reply) => Buffer.from(await (await reply).arrayBuffer());
const photo = (width = 800, height = 600) => quarters(width, height).jpeg().toBuffer();
const stored = ({ wiki }) => wiki.database.reader('thumbnails').where('position', '>', 0);

const runOutOfTime = () => Promise.reject(new Unscalable('it took too long', true));

/** Watches the decoding of pictures, in every wiki, until the test ends. */
function watchScalings() {
  const { mock: watcher } = mock.method(Scaler.prototype, 'scale');
  atEnd(() => watcher.restore());
  return watcher;
}

describe('scaled pictures', () => {
  const site = useWiki();
  const get = (path) => bytesOf(site.admin.fetch(`/media/${path}`));

  it('scale by one side, crop or fit by both, convert, and never grow', async () => {
    const original = await photo();
    await site.admin.upload('a.jpg', original);
    for (const [query, shape] of Object.entries({
      'w=200': 'jpeg 200x150',
      'h=60': 'jpeg 80x60',
      'w=100&h=100': 'jpeg 100x100',
      'w=100&h=100&fit=1': 'jpeg 100x75',
      'w=5000': 'jpeg 800x600',
      'w=2000&h=2000': 'jpeg 600x600',
      'w=200&h=': 'jpeg 200x150',
      'format=png': 'png 800x600',
      'w=40&format=WebP': 'webp 40x30',
      'w=40&format=avif': 'heif 40x30',
      'w=40&format=gif': 'gif 40x30',
      'w=40&format=JPG': 'jpeg 40x30',
    })) {
      const bytes = await get(`a.jpg?${query}`);
      assert.deepEqual([query, await shapeOf(bytes), await cornersOf(bytes)], [query, shape, UPRIGHT]);
    }
    const byDokuWikisUrl = site.admin.fetch('/lib/exe/fetch.php?w=200&tok=f00&media=a.jpg');
    assert.equal(await shapeOf(await bytesOf(byDokuWikisUrl)), 'jpeg 200x150');
    assert.deepEqual(await get('a.jpg'), original);
  });

  it('have the type and name of what they are, and a tag that spares a second download', async () => {
    await site.admin.upload('a.tif', await quarters(80, 60).tiff().toBuffer());
    const { headers } = await site.admin.fetch('/media/a.tif?w=40');
    assert.equal(headers.get('content-type'), 'image/jpeg');
    assert.match(headers.get('content-disposition'), /^inline; filename="?a\.jpeg/);
    const again = (query) =>
      site.admin.fetch(`/media/a.tif?${query}`, { headers: { 'If-None-Match': headers.get('etag') } });
    assert.deepEqual([(await again('h=30')).status, (await again('w=20')).status], [304, 200]);
  });

  it('follow the revision that is asked for', async () => {
    await site.admin.upload('a.jpg', await photo());
    const { revision } = await site.admin.call('core.getMediaInfo', 'a.jpg');
    await get('a.jpg?w=100');
    await site.admin.upload('a.jpg', await photo(400, 400));
    assert.equal(await shapeOf(await get('a.jpg?w=100')), 'jpeg 100x100');
    assert.equal(await shapeOf(await get(`a.jpg?w=100&rev=${revision}`)), 'jpeg 100x75');
  });

  it('are refused to whoever may not read the file, also once they are made', async () => {
    await site.admin.upload('secret:a.jpg', await photo());
    await site.rules('* @ALL 1', 'secret:* @ALL 0');
    await get('secret:a.jpg?w=100');
    assert.equal((await site.anonymous.fetch('/media/secret:a.jpg?w=100')).status, 401);
    assert.equal((await (await site.user('ann')).fetch('/media/secret:a.jpg?w=100')).status, 403);
  });

  it('name the parameter that is wrong', async () => {
    await site.admin.upload('a.jpg', await photo());
    for (const query of ['w=wide', 'h=-1', 'w=1.5', 'fit=perhaps', 'format=exe']) {
      const reply = await site.admin.fetch(`/media/a.jpg?${query}`);
      assert.equal(reply.status, 400, query);
      assert.match((await reply.json()).error.message, new RegExp(`\\b${query.split('=')[0]}:`));
    }
  });

  for (const format of ['jpeg', 'png', 'webp', 'tiff']) {
    it(`stand upright and without metadata for all eight orientations of a ${format}`, async () => {
      for (const orientation of range(8).map((n) => n + 1)) {
        const id = `${orientation}.${format}`;
        await site.admin.upload(id, await oriented(quarters(120, 80), orientation, format));
        const { width, height, mime } = await site.admin.call('core.getMediaInfo', id);
        assert.deepEqual([id, width, height, mime], [id, 120, 80, `image/${format}`]);
        const bytes = await get(`${id}?w=60`);
        const { exif, xmp, ...shown } = await sharp(bytes).metadata();
        assert.deepEqual(
          [id, shown.width, shown.height, await cornersOf(bytes), exif, xmp],
          [id, 60, 40, UPRIGHT, undefined, undefined],
        );
      }
    });
  }

  it('keep their colours, whatever the colour space of the original', async () => {
    const [r, g, b] = [200, 60, 60];
    const plain = () => sharp({ create: { width: 40, height: 40, channels: 3, background: { r, g, b } } });
    const originals = {
      'p3.jpg': plain().withIccProfile('p3').jpeg(),
      'cmyk.jpg': plain().withIccProfile('cmyk').jpeg(),
      'deep.png': plain().toColourspace('rgb16').png(),
    };
    for (const [id, original] of Object.entries(originals)) {
      await site.admin.upload(id, await original.toBuffer());
      const pixels = await sharp(await get(`${id}?w=10`), { ignoreIcc: true })
        .raw()
        .toBuffer();
      // The way into inks and back loses some. Without the profile it would lose much more.
      const tolerance = id === 'cmyk.jpg' ? 20 : 4;
      assert.ok(
        [r, g, b].every((level, channel) => Math.abs(pixels[channel] - level) <= tolerance),
        `${id} became ${pixels.subarray(0, 3).join()}`,
      );
    }
  });

  it('keep transparency and animation, and get a white ground where the format has none', async () => {
    const clear = sharp({ create: { width: 40, height: 40, channels: 4, background: '#0000' } });
    await site.admin.upload('clear.png', await clear.png().toBuffer());
    assert.equal((await sharp(await get('clear.png?w=10')).stats()).isOpaque, false);
    assert.deepEqual(new Set(await cornersOf(await get('clear.png?format=jpeg'))), new Set(['white']));

    const frames = [await photo(80, 60), await quarters(80, 60).flip().png().toBuffer()];
    await site.admin.upload(
      'film.gif',
      await sharp(frames, { join: { animated: true } })
        .gif()
        .toBuffer(),
    );
    const { pages, width, height } = await sharp(await get('film.gif?w=40')).metadata();
    assert.deepEqual([pages, width, height], [2, 40, 30]);
    assert.equal(await shapeOf(await get('film.gif?w=40&format=png')), 'png 40x30');
  });

  it('are the file as it is, with the reason, where it cannot be scaled', async () => {
    const whole = await sharp(randomBytes(3 * 300 * 300), { raw: { width: 300, height: 300, channels: 3 } })
      .jpeg()
      .toBuffer();
    for (const [id, content, reason] of [
      ['a.svg', Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'), /image\/svg/],
      ['a.txt', Buffer.from('text'), /text\/plain/],
      ['fake.png', png('nothing'), /cannot be read/],
      ['cut.jpg', whole.subarray(0, whole.length / 2), /premature end/i],
      ['moving.png', await animatedPng(), /animated PNG/],
      ['vast.png', await blankPng(30_000, 30_000), /30000 by 30000 pixels are too many/],
    ]) {
      await site.admin.upload(id, content);
      const reply = await site.admin.fetch(`/media/${id}?w=100`);
      assert.match(reply.headers.get('wikiwire-warning'), reason);
      assert.ok(content.equals(await bytesOf(reply)), id);
    }
    await eventually(async () => (await site.wiki.database.reader('thumbnails')).length === 0);
  });

  it('do not decode a damaged picture again for each size', async () => {
    const whole = await photo();
    await site.admin.upload('cut.jpg', whole.subarray(0, whole.length - 500));
    const scalings = watchScalings();
    for (const width of range(10)) await get(`cut.jpg?w=${width + 1}`);
    assert.equal(scalings.callCount(), 1);
  });

  it('are made in another size after one that the format cannot hold', async () => {
    await site.admin.upload('strip.png', await blankPng(20_000, 100));
    const refused = await site.admin.fetch('/media/strip.png?format=webp');
    assert.match(refused.headers.get('wikiwire-warning'), /too large for the WebP format/);
    assert.equal(await shapeOf(await get('strip.png?format=webp&w=400')), 'webp 400x2');
  });

  it("give an animated PNG's first frame only as a JPEG", async () => {
    await site.admin.upload('a.png', await animatedPng());
    assert.equal(await shapeOf(await get('a.png?w=40&format=webp')), 'png 80x60');
    assert.equal(await shapeOf(await get('a.png?w=40&format=jpeg')), 'jpeg 40x30');
  });

  it('are made again after the process that scales has been killed', async () => {
    await site.admin.upload('a.jpg', await photo());
    const scalings = watchScalings();
    await get('a.jpg?w=10');
    const [{ process: child, ended }] = scalings.calls[0].this.processes;
    child.kill('SIGKILL');
    await ended;
    assert.equal(await shapeOf(await get('a.jpg?w=40')), 'jpeg 40x30');
  });

  it("are made at the server's own priority", async () => {
    await site.admin.upload('a.jpg', await photo());
    const scalings = watchScalings();
    await get('a.jpg?w=10');
    const [{ process: child }] = scalings.calls[0].this.processes;
    assert.equal(getPriority(child.pid), getPriority());
  });

  it('are made by the next request after the decoder has run out of time', async () => {
    await site.admin.upload('a.jpg', await photo());
    watchScalings().mockImplementationOnce(runOutOfTime);
    assert.equal(await shapeOf(await get('a.jpg?w=40')), 'jpeg 800x600');
    assert.equal(await shapeOf(await get('a.jpg?w=40')), 'jpeg 40x30');
  });

  it('get their size in the HTML once a measuring succeeds', async () => {
    // Only the decoder knows which way up this one is.
    await site.admin.upload(
      'a.png',
      await quarters(80, 60).withMetadata({ orientation: 6 }).png().toBuffer(),
    );
    await site.pages({ p: '{{a.png}}' });
    const { mock: measurings } = mock.method(Scaler.prototype, 'measure');
    atEnd(() => measurings.restore());
    measurings.mockImplementationOnce(runOutOfTime);
    assert.doesNotMatch(await site.admin.call('core.getPageHTML', 'p'), /width=/);
    assert.match(await site.admin.call('core.getPageHTML', 'p'), /width="60" height="80"/);
  });
});

describe('the store of thumbnails', () => {
  it('makes one for simultaneous requests to two processes, and keeps it for a third', async () => {
    const first = await startWiki();
    const [second, third] = [
      await startWiki({ database: first.database }),
      await startWiki({ database: first.database }),
    ];
    await first.admin.upload('a.jpg', await photo());
    const scalings = watchScalings();
    const ask = (site, n) => bytesOf(site.admin.fetch(`/media/a.jpg?${n % 3 ? 'w=200' : 'h=150'}`));
    const all = await Promise.all(range(12).map((n) => ask(n % 2 ? first : second, n)));
    all.push(await ask(third, 0));
    assert.deepEqual([scalings.callCount(), new Set(all.map(String)).size], [1, 1]);
  });

  it('stays within its bytes, and may be emptied at any time', async () => {
    const maxThumbnailBytes = 10_000;
    const site = await startWiki({ maxThumbnailBytes });
    await site.admin.upload('a.jpg', await photo());
    for (const n of range(20)) await bytesOf(site.admin.fetch(`/media/a.jpg?w=${100 + 4 * n}`));
    await eventually(async () => (await stored(site).where({ variant: '176x132' })).length === 1);
    const total = (await stored(site)).reduce((sum, { bytes }) => sum + bytes.length, 0);
    assert.ok(total > maxThumbnailBytes / 3 && total <= maxThumbnailBytes, `${total} bytes`);

    await site.wiki.database.writer('thumbnails').delete();
    const other = await startWiki({ database: site.database });
    assert.equal(await shapeOf(await bytesOf(other.admin.fetch('/media/a.jpg?w=176'))), 'jpeg 176x132');
  });

  it('keeps few sizes of one picture, and still serves the others', async () => {
    const site = await startWiki();
    await site.admin.upload('a.jpg', await photo(60, 60));
    for (const side of range(50).map((n) => n + 1))
      assert.equal(
        await shapeOf(await bytesOf(site.admin.fetch(`/media/a.jpg?w=${side}`))),
        `jpeg ${side}x${side}`,
      );
    await eventually(async () => (await site.wiki.database.reader('thumbnails')).length <= 32);
    assert.ok((await stored(site)).length >= 30);
  });

  it('loses those of a purged file, and no others', async () => {
    const site = await startWiki();
    await site.admin.upload('gone.jpg', await photo());
    await site.admin.upload('kept.jpg', await photo(400, 400));
    for (const id of ['gone.jpg', 'kept.jpg']) await bytesOf(site.admin.fetch(`/media/${id}?w=100`));
    await eventually(async () => (await stored(site)).length === 2);
    await site.admin.call('core.deleteMedia', 'gone.jpg');
    await site.admin.call('wiki.purge', 'gone.jpg', { kind: 'media' });
    assert.deepEqual(await stored(site).pluck('variant'), ['100x100']);
  });
});

describe('the size of a picture', () => {
  const site = useWiki();

  it('is in the info and the list, with the type, and absent for other files', async () => {
    await site.admin.upload('a.jfif', await photo());
    await site.admin.upload(
      'b.svg',
      Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 30 20"/>'),
    );
    await site.admin.upload('c.json', Buffer.from('{}'));
    await site.admin.upload('d.png', png('nothing'));
    const listed = await site.admin.xml('core.listMedia', '');
    assert.deepEqual(
      listed.map(({ mime, width, height }) => [mime, width, height]),
      [
        ['image/jpeg', 800, 600],
        ['image/svg+xml', 30, 20],
        ['application/json', undefined, undefined],
        ['image/png', undefined, undefined],
      ],
    );
    assert.deepEqual(await site.admin.xml('core.getMediaInfo', 'a.jfif'), {
      ...listed[0],
      name: 'a.jfif',
      modified: new Date(listed[0].revision * 1000),
    });
  });

  it('is found once for a file that was stored without it', async () => {
    await site.admin.upload('old.jpg', await oriented(quarters(120, 80), 6));
    await site.wiki.database.writer('blobs').update({ width: null, height: null });
    const later = await startWiki({ database: site.database });
    const { width, height } = await later.admin.call('core.getMediaInfo', 'old.jpg');
    assert.deepEqual([width, height], [120, 80]);
    assert.deepEqual(await site.wiki.database.reader('blobs').select('width', 'height'), [{ width, height }]);
  });

  it('gives rendered pages dimensions and other sizes, and follows a new upload', async () => {
    await site.admin.upload('a.jpg', await photo(1600, 1200));
    await site.pages({ p: '{{a.jpg?200}} {{a.jpg?0x90}} {{a.jpg?1600}} {{a.jpg}} {{missing.jpg?50}}' });
    const images = async () =>
      (await site.admin.call('wiki.getPageHTML', 'p')).match(/<img [^>]*>/g).map((tag) => {
        assert.match(tag, / loading="lazy"/);
        return ['width', 'height', 'srcset'].map((name) => new RegExp(` ${name}="(.*?)"`).exec(tag)?.[1]);
      });
    const url = (query) => `/lib/exe/fetch.php?${query && `${query}&amp;`}media=a.jpg`;
    assert.deepEqual(await images(), [
      ['200', '150', `${url('w=400')} 2x`],
      ['120', '90', `${url('h=180')} 2x`],
      ['1600', '1200', undefined],
      ['1600', '1200', `${url('w=480')} 480w, ${url('w=960')} 960w, ${url('')} 1600w`],
      ['50', undefined, undefined],
    ]);
    await site.admin.upload('a.jpg', await photo(100, 100));
    assert.deepEqual((await images())[0], ['200', '200', undefined]);
  });

  it('tells a reader nothing of a picture that they may not read', async () => {
    await site.admin.upload('secret:a.jpg', await photo(1234, 600));
    await site.rules('* @ALL 1', 'secret:* @ALL 0');
    await site.pages({ p: '{{secret:a.jpg}}' });
    assert.match(await site.admin.call('wiki.getPageHTML', 'p'), /1234/);
    assert.doesNotMatch(await site.anonymous.call('wiki.getPageHTML', 'p'), /1234/);
  });
});
