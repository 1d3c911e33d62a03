import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { LOCAL_OPERATOR } from '../../../src/index.js';
import { isSafe } from '../../../src/protocol/api/method.js';
import { BUILT_IN_METHODS, BUILT_IN_ROUTES } from '../../../src/server/built-in-api.js';
import { png } from '../../support/files.js';
import { startMailServer } from '../../support/mail-server.js';
import { startProvider } from '../../support/provider.js';
import { argumentsFor, readUntilMarker, saveMarker, storedRows } from '../../support/sweep.js';
import { startWiki, useWiki } from '../../support/wiki.js';
import { ARGUMENTS, DENIED_BELOW, OTHER_CASES, SKIPPED_BELOW, STORING_NOTHING } from './method-levels.js';
import { ROUTE_LEVELS } from './route-levels.js';

const LEVELS = { none: 0, read: 1, edit: 2, create: 4, upload: 8, delete: 16, admin: 255 };
const registry = new Map(BUILT_IN_METHODS.map((method) => [method.name, method]));

const casesOf = (table, skips) =>
  Object.entries(table).flatMap(([level, names]) =>
    names.map((name) => ({ name, title: name, level, skips, given: ARGUMENTS[name] })),
  );
const USUAL_CASES = [...casesOf(DENIED_BELOW, false), ...casesOf(SKIPPED_BELOW, true)];
const METHOD_CASES = [
  ...USUAL_CASES,
  ...OTHER_CASES.map(([name, way, level, given]) => ({ name, title: `${name} ${way}`, level, given })),
];
const ROUTE_CASES = Object.entries(BUILT_IN_ROUTES).flatMap(([name, { paths, verbs }]) =>
  verbs.flatMap((each) => {
    const verb = each.toUpperCase();
    const row = ROUTE_LEVELS[`${name} ${verb}`] ?? ROUTE_LEVELS[name];
    return paths.map((path) => ({ title: `${verb} ${path}`, path, verb, ...row }));
  }),
);

const fileIn = (path) => (path.startsWith('/ui/') ? 'reader.js' : 'account.css');

/** Everything in the namespace `tested` has this in its id, so it shows whether a list left that out. */
const WORD = 'zebra';

describe('the table of access levels', () => {
  it('has one row for each method of the registry, and for each route', () => {
    assert.deepEqual(USUAL_CASES.map(({ name }) => name).sort(), [...registry.keys()]);
    assert.deepEqual(
      ROUTE_CASES.filter(({ level }) => !level),
      [],
    );
  });
});

for (const [levelName, level] of Object.entries(LEVELS)) {
  describe(`a user with a password and exactly the level ${level}, ${levelName}`, () => {
    let caller, revisions, provider;
    const site = useWiki(async () => {
      provider = await startProvider();
      return { oidc: provider.settings, ...(await startMailServer()).settings };
    });
    beforeEach(async () => {
      caller = await site.user('holder', [levelName === 'admin' ? 'admin' : 'user']);
      await site.rules(`* @user ${Math.min(level, 16)}`, 'free:* holder 16');
      revisions = {};
    });

    /** A page with two revisions, and a file. */
    async function addPageAndFile(id, text) {
      const { editor, uploader } = site.wiki;
      revisions[id] = (await editor.save(LOCAL_OPERATOR, { id, text: 'first' })).revision;
      await editor.save(LOCAL_OPERATOR, { id, text });
      revisions[`${id}.png`] = (
        await uploader.save(LOCAL_OPERATOR, `${id}.png`, [png(id)], () => undefined)
      ).revision;
    }

    async function newScene(unique) {
      const [page, free] = [`tested:${WORD}_${unique}`, `free:${unique}`];
      await addPageAndFile(page, `${WORD} <code>x</code>`);
      await addPageAndFile(free, 'second');
      await site.wiki.metaEditor.set(LOCAL_OPERATOR, page, { topic: [WORD], subject: [WORD, 'stripes'] });
      return { site, provider, caller, login: 'holder', unique, page, free };
    }

    /** Compares what became of each case with what its row says. */
    async function assertOutcomes(cases, outcomeOf) {
      const [actual, expected] = [{}, {}];
      for (const each of cases) {
        const refusal = each.skips ? 'skipped' : 'denied';
        expected[each.title] = level >= (LEVELS[each.level] ?? Infinity) ? 'done' : refusal;
        actual[each.title] = await outcomeOf(each);
      }
      assert.deepEqual(actual, expected);
    }

    async function addRemote() {
      const there = await startWiki();
      await site.admin.call(
        'remote.add',
        'self',
        there.url,
        await there.admin.call('oauth.addConsumer', 'Here'),
      );
      await caller.call('remote.link', 'self', await there.oauth());
      return there;
    }

    async function argumentsOf({ name, given }, scene) {
      const usual = argumentsFor(registry.get(name), scene.page, { revisions, url: site.url });
      return { ...usual, ...(await given?.(scene)) };
    }

    async function call(name, params) {
      const { status, body } = await caller.json(params, `/jsonrpc/${name}`);
      // DokuWiki's clients expect an upload to be denied with a fault of its own.
      const isDenied = status === 403 || /^You don't have permissions/.test(body.error.message);
      return {
        result: body.result,
        fault: isDenied ? 'denied' : body.error.code !== 0 && body.error.message,
      };
    }

    const isWriting = ({ name }) => !isSafe(registry.get(name)) && !STORING_NOTHING.includes(name);

    it('gets from each method that reads what that level allows', async () => {
      const scene = { ...(await newScene('shared')), there: await addRemote() };
      await site.user('victim');
      await assertOutcomes(
        METHOD_CASES.filter((each) => !isWriting(each)),
        async (each) => {
          const { result, fault } = await call(each.name, await argumentsOf(each, scene));
          return fault || (each.skips && !JSON.stringify(result).includes(WORD) ? 'skipped' : 'done');
        },
      );
    });

    it('changes by each method that writes what that level allows, and otherwise nothing', async () => {
      const there = await addRemote();
      let count = 0;
      await assertOutcomes(METHOD_CASES.filter(isWriting), async (each) => {
        const params = await argumentsOf(each, { ...(await newScene(`n${count++}`)), there });
        const before = await storedRows(site);
        const { fault } = await call(each.name, params);
        if (isDeepStrictEqual(await storedRows(site), before)) return fault || 'skipped';
        return fault ? `stored, although ${fault}` : 'done';
      });
    });

    it('gets from each route what that level allows', async () => {
      const scene = await newScene('shared');
      await saveMarker(site);
      await assertOutcomes(ROUTE_CASES, async ({ path, verb, send, skips }) => {
        const filled = { '{id}': `${scene.page}.png`, '{method}': 'wiki.getPage', '{name}': fileIn(path) };
        const reply = await send(
          scene,
          path.replace(/\{\w+\}/, (name) => filled[name]),
          verb,
        );
        const text = await readUntilMarker(reply);
        if (reply.status >= 400) return [401, 403].includes(reply.status) ? 'denied' : text;
        return skips && !text.includes(WORD) ? 'skipped' : 'done';
      });
    });
  });
}
