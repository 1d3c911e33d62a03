import assert from 'node:assert/strict';
import { eventually, range } from '../../support/waiting.js';
import { startWiki } from '../../support/wiki.js';

const page = {
  id: 'ns:page',
  text: '== Côte ==\n<note>[[other|Straße]] {{tag>blue}}</note> <html><b>bold</b></html> ~~REDIRECT>a~~ 日本 😀',
  syntax: 'dokuwiki',
  meta: { creator: 'ann', contributors: ['ann'], custom: { status: ['new'] } },
};

/** With its helper ready or given up. `alone` is an analysis from before that. */
async function busyWiki(plugins = []) {
  const site = await startWiki({ plugins: ['all'] }, { plugins });
  const { analyser } = site.wiki;
  const alone = await analyser.analysePacked(page);
  // Also where the machine has one core.
  analyser.helper.isOff = false;
  await eventually(async () => {
    await Promise.all(range(200).map((n) => analyser.analysePacked({ ...page, text: `${n}` })));
    return analyser.helper.makeUp ?? analyser.helper.isOff;
  });
  const ask = () => analyser.helper.analyse({ page }, analyser.makeUp);
  return { site, analyser, alone, ask };
}

describe('the thread that helps with analysis', () => {
  it('gives what the main thread gives, with every bundled plugin', async () => {
    const { alone, ask } = await busyWiki();
    assert.deepEqual(await ask(), alone);
  });

  it('is not used where another plugin has a say', async () => {
    const setup = ({ on }) => on('INDEXER_PAGE_ADD', 'BEFORE', ({ data }) => (data.body += ' added'));
    const { site, ask } = await busyWiki([{ name: 'adding', setup }]);
    await site.pages({ page: 'text' });
    assert.deepEqual([await site.admin.found('added'), await ask()], [['page'], undefined]);
  });

  it('leaves its pages to the main thread if it ends', async () => {
    const { analyser, alone } = await busyWiki();
    const ending = analyser.helper.thread.terminate();
    assert.deepEqual(await Promise.all([analyser.analysePacked(page), analyser.analysePacked(page)]), [
      alone,
      alone,
    ]);
    await ending;
  });
});
