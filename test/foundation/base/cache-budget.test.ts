import assert from 'node:assert/strict';
import { CacheBudget } from '../../../src/foundation/base/cache-budget.js';
import { range } from '../../support/waiting.js';

describe('the budget of caches', () => {
  it('lends what is unused, takes it back, and is never passed', () => {
    const budget = new CacheBudget(1000);
    const [pages, html] = ['pages', 'html'].map((name) => budget.cache(name, () => 10));
    for (const key of range(150)) pages.set(key, 'text');
    assert.equal(pages.size, 100);
    for (const key of range(150)) html.set(key, 'text');
    // Their shares are 20 to 16.
    assert.deepEqual([pages.size, html.size, pages.has(149), pages.has(60)], [56, 44, true, false]);
  });
});
