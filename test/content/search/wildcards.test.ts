import assert from 'node:assert/strict';
import { range } from '../../support/waiting.js';
import { useWiki } from '../../support/wiki.js';

const words = (prefix, count) =>
  range(count)
    .map((n) => `${prefix}${n}x`)
    .join(' ');

describe('the limit on what a wildcard stands for', () => {
  const site = useWiki({ maxWildcardWords: 3, hidePages: 'unlisted' });
  const tooBroad = { message: /is too broad \(maxWildcardWords is 3\)/ };

  it('counts no word of a hidden page, however many sort first', async () => {
    const reader = await site.user('reader');
    await site.rules('secret:* reader 0');
    await site.pages({
      open: `== ${words('layz', 3)} ==`,
      'secret:plan': `== ${words('laya', 4)} ==\n${words('laya', 2100)}`,
      unlisted: words('layb', 4),
    });
    for (const query of ['lay*', '*ay*', '*x', 'title:lay*']) {
      await assert.rejects(site.admin.found(query), tooBroad);
      for (const forgiving of [false, true])
        assert.deepEqual(await reader.found(query, { forgiving }), ['open'], query);
    }
    assert.deepEqual([await reader.found('laya*'), await reader.found('layb*')], [[], []]);
    assert.deepEqual(
      (await reader.call('core.searchPages', 'lay*')).map(({ id, score }) => [id, score]),
      [['open', 3]],
    );

    await site.pages({ second: 'layzz' });
    await assert.rejects(reader.found('lay*'), tooBroad);
  });

  it("does not give one reader another's words", async () => {
    const reader = await site.user('reader');
    await site.rules('secret:* reader 0');
    await site.pages({ open: 'layer', 'secret:plan': 'layoff' });
    assert.deepEqual(await reader.found('lay*'), ['open']);
    assert.deepEqual(await site.admin.found('lay*'), ['open', 'secret:plan']);
  });
});
