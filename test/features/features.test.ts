import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { BUILT_IN_METHODS, BUILT_IN_ROUTES } from '../../src/server/built-in-api.js';
import { FEATURES } from '../../src/server/features.js';
import { inRepository } from '../support/programs.js';
import { startWiki } from '../support/wiki.js';

describe('the features', () => {
  it('are listed, one for each folder', () => {
    assert.deepEqual(
      FEATURES.map(({ name }) => name),
      readdirSync(inRepository('src/features'))
        .filter((name) => name !== 'index.ts')
        .sort(),
    );
  });

  async function assertServed(site, methods, routes) {
    assert.deepEqual(new Set(await site.admin.call('system.listMethods')), new Set(methods));
    const { endpoints } = await (await site.anonymous.fetch('/')).json();
    assert.deepEqual(new Set(Object.keys(endpoints)), new Set(routes));
  }
  const namesOf = (methods = []) => methods.map(({ name }) => name);

  it('add the methods and routes that they state', async () => {
    await assertServed(await startWiki(), namesOf(BUILT_IN_METHODS), Object.keys(BUILT_IN_ROUTES));
  });

  for (const feature of FEATURES) {
    it(`leave a working wiki without ${feature.name}, which takes along all that it added`, async () => {
      const options = { features: FEATURES.filter((other) => other !== feature) };
      const site = await startWiki({}, options);
      await assertServed(
        site,
        namesOf(BUILT_IN_METHODS).filter((name) => !namesOf(feature.methods).includes(name)),
        Object.keys(BUILT_IN_ROUTES).filter((name) => !feature.routes?.[name]),
      );
      for (const name of Object.keys(feature.settings ?? {}))
        await assert.rejects(startWiki({ [name]: '1' }, options), /is not a setting/);
      await site.pages({ p: '**kettle**' });
      assert.match(await site.admin.call('wiki.getPageHTML', 'p'), /<strong>kettle/);
      assert.deepEqual(await site.admin.found('kettle'), ['p']);
    });
  }
});
