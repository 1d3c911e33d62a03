import assert from 'node:assert/strict';
import { LOCAL_OPERATOR } from '../../../src/index.js';
import { eventually, range } from '../../support/waiting.js';
import { startWiki } from '../../support/wiki.js';

describe('turns at heavy work', () => {
  /** A wiki in which saving a page whose id starts with `held` stays in its turn until it is released. */
  async function withHeldSaves() {
    const [started, releases] = [[], []];
    let asked = 0;
    const holding = {
      name: 'holding',
      setup({ on }) {
        on('PARSER_WIKITEXT_PREPROCESS', 'BEFORE', () => void asked++);
        on('INDEXER_PAGE_ADD', 'BEFORE', ({ data: { page } }) => {
          started.push(page);
          return page.startsWith('held') ? new Promise((release) => releases.push(release)) : undefined;
        });
      },
    };
    const site = await startWiki({}, { plugins: [holding] });
    const releaseAll = (count) =>
      eventually(() => (releases.forEach((release) => release()), releases.length === count));
    return { site, started, releases, releaseAll, asked: () => asked };
  }
  const huge = 'word '.repeat(60_000);

  it("lets a large save past another caller's queue of them", async () => {
    const { site, started, releaseAll, asked } = await withHeldSaves();
    const [kim, lee] = [await site.user('kim'), await site.user('lee')];
    const queued = Promise.all(range(18).map((n) => kim.call('wiki.putPage', `held${n}`, huge)));
    await eventually(() => asked() === 18 && started.length > 0);
    await lee.call('wiki.putPage', 'own', huge);
    assert.deepEqual(started.slice(1), ['own']);
    await releaseAll(18);
    await queued;
  });

  it('gives a freed turn to the caller who has waited for one, not to the longest queue', async () => {
    const { site, started, releases, releaseAll, asked } = await withHeldSaves();
    const saves = [];
    for (const [login, count] of [
      ['a', 3],
      ['b', 3],
      ['c', 1],
    ]) {
      const caller = await site.user(login);
      saves.push(...range(count).map((n) => caller.call('wiki.putPage', `held:${login}:${n}`, huge)));
      await eventually(() => asked() === saves.length);
    }
    await eventually(() => releases.length === 2);
    releases[0]();
    assert.equal(await eventually(() => started[2]), 'held:c:0');
    await releaseAll(7);
    await Promise.all(saves);
  });

  it('lets handlers parse long pages while long pages are being saved', async () => {
    const long = 'word '.repeat(10_000);
    const nesting = {
      name: 'nesting',
      setup: ({ on, wiki }) =>
        on('INDEXER_PAGE_ADD', 'BEFORE', () => wiki.rendering.preview(LOCAL_OPERATOR, 'other', long)),
    };
    const { wiki } = await startWiki({}, { plugins: [nesting] });
    const saved = await Promise.all(
      range(2).map((n) => wiki.editor.save(LOCAL_OPERATOR, { id: `p${n}`, text: long })),
    );
    assert.deepEqual(
      saved.map(({ id }) => id),
      ['p0', 'p1'],
    );
  });
});
