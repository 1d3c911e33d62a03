import fc from 'fast-check';
import assert from 'node:assert/strict';
import { readdir, utimes } from 'node:fs/promises';
import { serialize } from 'php-serialize';
import { namespaceOf } from '../../../src/foundation/ids/namespace.js';
import { LOCAL_OPERATOR } from '../../../src/index.js';
import { markCleanUps } from '../../support/database.js';
import { folderWith } from '../../support/files.js';
import { importInstallation } from '../../support/installation.js';
import { seeded } from '../../support/seed.js';
import { startWiki } from '../../support/wiki.js';

// Every revision has a word of its own, in its text and in its summary, so that one can tell who gets to see it.
const WORD = /word\d+/g;
const IDS = ['a', 'b', 'team:a', 'team:b', 'vault:a', 'vault:b'];
const GROUPS = { kim: ['user', 'hr'], lee: ['user', 'board'], sam: ['user'], guest: ['guests'] };
const RULES = [
  '* @ALL 0',
  '* @user 8',
  'vault:* @ALL 0',
  'vault:* @board 8',
  'team:a @ALL 0',
  'team:a @hr 8',
  'team:a guest 1',
];

const actorOf = (login) => ({
  ...(login && { user: { login, name: '', mail: '', groups: GROUPS[login] } }),
  ...{ proof: login ? 'plugin' : 'none', scopes: ['read', 'write'], address: '' },
});
const READERS = [...Object.keys(GROUPS), ''].map(actorOf);

function installation() {
  const logged = (path, first) => ({
    [`data/attic/${path}.1000.txt`]: `word${first}`,
    [`data/pages/${path}.txt`]: [`word${first + 1}`, 2000],
    [`data/meta/${path}.changes`]: `1000\t\tC\tx\t\tword${first}\t\n2000\t\tE\tx\t\tword${first + 1}\t\n`,
  });
  const users = Object.entries(GROUPS).map(([login, groups]) => `${login}:x:${login}::${groups}`);
  return folderWith({
    ...logged('team/a', 1),
    ...logged('vault/a', 3),
    'data/pages/a.txt': ['word5', 1000],
    'data/meta/team/a.comments': [serialize({ comments: { c: { raw: 'word6', show: true } } }), 1000],
    'conf/acl.auth.php': RULES.join('\n'),
    'conf/users.auth.php': users.join('\n'),
  });
}

const [id, nth] = [fc.constantFrom(...IDS), fc.nat(20)];
const scope = fc.constantFrom(...IDS, 'team:*', 'vault:*');
const subject = fc.constantFrom('@ALL', '@user', '@hr', '@board', 'guest', 'sam');
const step = fc.oneof(
  { weight: 2, arbitrary: fc.tuple(fc.constant('save'), id) },
  { weight: 6, arbitrary: fc.tuple(fc.constant('move'), nth, id) },
  { weight: 2, arbitrary: fc.tuple(fc.constant('remove'), nth) },
  { weight: 3, arbitrary: fc.tuple(fc.constant('purge'), nth, nth) },
  {
    weight: 3,
    arbitrary: fc.tuple(fc.constant('rule'), scope, subject, fc.constantFrom(0, 1, 8, undefined)),
  },
  { weight: 2, arbitrary: fc.tuple(fc.constant('import'), fc.boolean()) },
);

/** A wiki, and what may be done to it. A step that may give someone new words returns a test for that. */
class World {
  words = 10;
  purged = new Set();

  async start() {
    this.source = await installation();
    this.site = await startWiki();
    await this.import(false);
    assert.deepEqual([...(await this.seenBy(actorOf('guest')))].sort(), ['word1', 'word2', 'word6']);
  }

  async histories(only = {}) {
    return this.site.wiki.database.reader('pages').where(only).orderBy('page_key').select('id', 'live');
  }

  async pick(at, only) {
    const all = await this.histories(only);
    return all[at % all.length];
  }

  async wordsIn(actor, id) {
    const { pages } = this.site.wiki;
    const history = await pages.history(actor, id, { limit: 100 }).catch((fault) => {
      assert.ok(fault.isDenial, fault);
      return [];
    });
    const texts = await Promise.all(history.map(({ revision }) => pages.text(actor, id, revision)));
    return history.map(({ revision, summary }, at) => ({
      revision,
      words: `${summary} ${texts[at]}`.match(WORD) ?? [],
    }));
  }

  async seenBy(actor) {
    const { changes } = await this.site.wiki.changes.since(actor, '', { limit: 1000 });
    const histories = await Promise.all((await this.histories()).map(({ id }) => this.wordsIn(actor, id)));
    const logged = changes.flatMap(({ summary }) => summary.match(WORD) ?? []);
    return new Set([...logged, ...histories.flat().flatMap(({ words }) => words)]);
  }

  async save(id) {
    const word = `word${this.words++}`;
    await this.site.admin.call('wiki.putPage', id, word, { sum: word });
    return (_reader, seen) => seen === word;
  }

  async move(at, to) {
    const { access } = this.site.wiki;
    const from = (await this.pick(at, { live: 1 }))?.id;
    if (!from || (await this.histories({ id: to, live: 1 })).length > 0) return undefined;
    const own = (await this.site.wiki.rules.list(LOCAL_OPERATOR)).filter((rule) => rule.scope === from);
    const moved = [
      ...(await this.wordsIn(LOCAL_OPERATOR, from)),
      ...(await this.wordsIn(LOCAL_OPERATOR, `${from}_discussion`)),
    ];
    const fault = await this.site.admin.call('wiki.movePage', from, to).then(
      () => undefined,
      (error) => error,
    );
    if (fault) return assert.equal(fault.code, 137);
    for (const reader of namespaceOf(from) === namespaceOf(to) ? [] : READERS)
      assert.ok((await access.level(reader, 'page', to)) <= (await access.level(reader, 'media', to)));
    const isBarred = ({ user }) => {
      const subjects = ['@ALL', user?.login, ...(user?.groups ?? []).map((group) => `@${group}`)];
      return (
        Math.max(-1, ...own.filter((rule) => subjects.includes(rule.subject)).map(({ level }) => level)) === 0
      );
    };
    return async (reader, word) =>
      namespaceOf(from) !== namespaceOf(to) &&
      moved.some(({ words }) => words.includes(word)) &&
      !isBarred(reader) &&
      (await access.level(reader, 'media', to)) > 0;
  }

  async remove(at) {
    const page = await this.pick(at, { live: 1 });
    if (page) await this.site.pages({ [page.id]: '' });
  }

  async purge(at, which) {
    const { id, live } = (await this.pick(at)) ?? {};
    const all = id ? await this.wordsIn(LOCAL_OPERATOR, id) : [];
    const old = all.slice(1);
    const chosen = !live && which % 2 === 0 ? all : old.slice(which % old.length).slice(0, 1);
    if (chosen.length === 0) return;
    await this.site.admin.call('wiki.purge', id, { revisions: chosen.map(({ revision }) => revision) });
    // A move saves the text again, and that revision may stay.
    const kept = all.filter((each) => !chosen.includes(each)).flatMap(({ words }) => words);
    for (const word of chosen.flatMap(({ words }) => words)) if (!kept.includes(word)) this.purged.add(word);
  }

  async rule(scope, subject, level) {
    await (level === undefined
      ? this.site.admin.call('plugin.acl.delAcl', scope, subject)
      : this.site.rules(`${scope} ${subject} ${level}`));
    return () => true;
  }

  /** A copy of an installation has other file times. */
  async import(isCopy) {
    const time = 3000 + this.words++;
    for (const name of isCopy ? await readdir(this.source, { recursive: true }) : [])
      await utimes(`${this.source}/${name}`, time, time);
    await importInstallation(this.source, this.site.database);
  }
}

describe('random saves, moves, deletions, purges, rules and imports', () => {
  it('give nobody a revision but by a rule or a move to their namespace, and bring back nothing purged', async function () {
    this.timeout(600_000);
    const run = async (steps) => {
      const [cleanUp, world] = [markCleanUps(), new World()];
      try {
        await world.start();
        let seen = await Promise.all(READERS.map((reader) => world.seenBy(reader)));
        for (const [name, ...args] of steps) {
          const mayGain = await world[name](...args);
          const before = seen;
          seen = await Promise.all(READERS.map((reader) => world.seenBy(reader)));
          for (const [at, reader] of READERS.entries())
            for (const word of [...seen[at]].filter((each) => !before[at].has(each)))
              assert.ok(
                await mayGain?.(reader, word),
                `${reader.user?.login} gained ${word} by ${name} ${args}`,
              );
          assert.deepEqual(
            [...(await world.seenBy(LOCAL_OPERATOR))].filter((word) => world.purged.has(word)),
            [],
          );
        }
      } finally {
        await cleanUp();
      }
    };
    await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 25, maxLength: 25 }), run), {
      ...seeded(5),
      endOnFailure: true,
    });
  });
});
