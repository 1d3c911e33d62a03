import fc from 'fast-check';
import assert from 'node:assert/strict';
import { PageList } from '../../../src/content/pages/page-list.js';
import { seeded } from '../../support/seed.js';
import { range } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const IDS = [
  'a',
  'open:b',
  'open:deep:c',
  'open:unlisted',
  'secret:d',
  'secret:deep:e',
  'home:ann:f',
  'home:bob:g',
];
const id = fc.constantFrom(...IDS);
const text = fc
  .tuple(fc.constantFrom('orbit', 'plan orbit', 'Plan'), fc.nat(5), id)
  .map(
    ([title, length, target]) =>
      `== ${title} ==\n${'plan '.repeat(length)}[[:${target}|orbit]] {{:open:f.txt}}`,
  );
const change = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(fc.constant('wiki.putPage'), id, text) },
  fc.tuple(fc.constant('wiki.putPage'), id, fc.constant('')),
  fc.tuple(fc.constant('wiki.movePage'), id, id),
  fc.constantFrom(['core.saveMedia', 'open:f.txt', 'eA==', true], ['core.deleteMedia', 'open:f.txt']),
);
const QUESTIONS = [
  ['core.listPages', '', 0],
  ['wiki.getTree'],
  ['wiki.getTree', 'open'],
  ['wiki.search', 'plan orbit'],
  ['wiki.search', 'orbit', { namespace: 'open' }],
  ['wiki.suggest', 'plna'],
  ['wiki.histogram', 1, 0, 1, '', { limit: 2 }],
  ['wiki.getPageHTML', 'a'],
  ['wiki.getPageHTML', 'open:b'],
];

describe('the pages that each user may read', () => {
  const site = useWiki({ hidePages: 'unlisted', useHeading: 'always' });
  const RULES = ['secret:* @user 0', 'home:* @user 0', 'home:%USER%:* %USER% 16'];

  it('follow saves, deletions and moves as a new process finds them', async () => {
    for (const login of ['ann', 'bob']) await site.user(login);
    await site.rules(...RULES);
    const tokens = [
      await site.bearer(site.as('ann', 'ann-secret')),
      await site.bearer(site.as('bob', 'bob-secret')),
    ];
    const answersOf = (server) =>
      Promise.all(
        tokens.flatMap(({ token }) =>
          QUESTIONS.map((question) => server.with({ Authorization: `Bearer ${token}` }).call(...question)),
        ),
      );
    const makeAll = async (changes) => {
      // Some are impossible at their moment, such as moving a page that is not there.
      for (const each of changes) await site.admin.call(...each).catch(({ code }) => assert.ok(code > 0));
    };
    const round = async (changes) => {
      await Promise.all([makeAll(changes), answersOf(site)]);
      const fresh = await startWiki({ hidePages: 'unlisted', useHeading: 'always', database: site.database });
      assert.deepEqual(await answersOf(site), await answersOf(fresh));
      await fresh.stop();
    };
    // The wiki carries over from round to round, so a failing round cannot be shrunk.
    await fc.assert(fc.asyncProperty(fc.array(change, { minLength: 2, maxLength: 5 }), round), {
      ...seeded(15),
      endOnFailure: true,
    });
  });

  it('are one set for users with the same rights, which a new page or another rule does not replace', async () => {
    const { visibility } = site.wiki.pages;
    const setOf = async (login) =>
      (await visibility.of({ user: { login, groups: ['user'] }, proof: 'password', scopes: ['read'] }))
        .readable;
    await site.pages({ a: 'text' });
    const shared = await setOf('ann');
    assert.equal(await setOf('bob'), shared);
    await site.pages({ b: 'text' });
    await site.rules('b bob 0');
    assert.equal(await setOf('ann'), shared);
    assert.deepEqual([shared.count, (await setOf('bob')).count], [2, 1]);

    // Another user's call moves the list of pages on, while a call that holds this set is still running.
    await site.rules('secret:* @user 0');
    const held = await setOf('ann');
    await site.admin.call('wiki.movePage', 'a', 'secret:a');
    await setOf('bob');
    assert.deepEqual(
      held.within('').map(({ item }) => item.id),
      ['b'],
    );
  });
});

describe('the list of pages', () => {
  it('ranks pages by id, however many come between two others', () => {
    const list = new PageList([
      { key: 1, id: 'a' },
      { key: 2, id: 'c' },
    ]);
    for (const n of range(200)) list.update([], [{ key: 3 + n, id: `b${1000 + n}` }]);
    const ranks = list.inOrder.map(({ key }) => list.rankOf(key));
    assert.deepEqual([ranks.length, ranks], [202, [...new Set(ranks)].sort((a, b) => a - b)]);
  });
});
