import assert from 'node:assert/strict';
import fc from 'fast-check';
import { seeded } from '../../support/seed.js';
import { range } from '../../support/waiting.js';
import { useWiki } from '../../support/wiki.js';

const mirror = {
  name: 'mirror',
  setup({ addMethod, z }) {
    const value = z.unknown();
    const run = (_context, params) => params.value;
    addMethod({
      name: 'echo',
      description: 'Its argument.',
      params: { value },
      result: value,
      scope: 'read',
      run,
    });
  },
};

// Few names and many empty strings, so that structs often start alike and then differ.
const name = fc.constantFrom('id', 'hash', 'a<&é');
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.constant(''), fc.string(), fc.integer(), fc.boolean(), fc.constantFrom(0.5, -1.25)),
    fc.array(tie('value'), { maxLength: 5 }),
    fc.dictionary(name, tie('value'), { noNullPrototype: true }),
  ),
}));

describe('values', () => {
  const site = useWiki({}, { plugins: [mirror] });

  for (const [wire, method] of Object.entries({ 'XML-RPC': 'xml', 'JSON-RPC': 'call' })) {
    const check = async (sent) =>
      assert.deepEqual(await site.admin[method]('plugin.mirror.echo', sent), sent);

    it(`come back the same over ${wire}, however they are nested`, async () => {
      await fc.assert(fc.asyncProperty(fc.array(value), check), seeded(100));
    });

    it(`come back the same over ${wire}, with thousands of different names`, async () => {
      const wide = Object.fromEntries(range(5000).map((n) => [`member${n}`, n % 3 === 0 ? n : '']));
      for (const sent of [wide, { id: '', hash: 1 }, wide]) await check(sent);
    });
  }
});
