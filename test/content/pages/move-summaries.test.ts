import assert from 'node:assert/strict';
import { png } from '../../support/files.js';
import { readUntilMarker, saveMarker } from '../../support/sweep.js';
import { useWiki } from '../../support/wiki.js';

describe("a move's summaries", () => {
  const site = useWiki();
  beforeEach(async () => {
    await site.rules('zebra:* @ALL 0', 'zebra:* kim 1');
    await site.pages({ leaving: 'x', 'zebra:coming': 'x', linking: '[[zebra:coming]] {{zebra:coming.png}}' });
    for (const id of ['leaving.png', 'zebra:coming.png']) await site.admin.upload(id, png(id));
    for (const [method, ending] of [
      ['wiki.movePage', ''],
      ['wiki.moveMedia', '.png'],
    ]) {
      await site.admin.call(method, `leaving${ending}`, `zebra:gone${ending}`);
      await site.admin.call(method, `zebra:coming${ending}`, `arrived${ending}`);
    }
    await saveMarker(site);
  });

  async function everyView(caller) {
    const calls = [
      ...['leaving', 'arrived', 'linking'].flatMap((id) =>
        ['wiki.getRevisions', 'core.getPageHistory', 'wiki.getPageVersions'].map((method) => [method, id]),
      ),
      ...['leaving.png', 'arrived.png'].map((id) => ['core.getMediaHistory', id]),
      ...['core.getRecentPageChanges', 'core.getRecentMediaChanges', 'wiki.getChanges'].map((method) => [
        method,
      ]),
    ];
    const views = new Map();
    for (const call of calls) views.set(call.join(' '), JSON.stringify(await caller.call(...call)));
    for (const path of ['/feed.php?num=100', '/changes?cursor='])
      views.set(path, await readUntilMarker(await caller.fetch(path)));
    return views;
  }

  it('name the other end only to those who may read it', async () => {
    for (const [view, text] of await everyView(await site.user('sam'))) {
      assert.doesNotMatch(text, /zebra/, view);
      assert.match(text, /moved here|moved away|links follow a move/, view);
    }
    for (const [view, text] of await everyView(await site.user('kim')))
      assert.match(text, /(moved to|moved from|the move of) zebra:/, view);
  });
});
