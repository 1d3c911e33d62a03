import fc from 'fast-check';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { atEnd } from '../support/database.js';
import { seeded } from '../support/seed.js';
import { range } from '../support/waiting.js';
import { useWiki } from '../support/wiki.js';
import { workingCopy } from '../support/working-copy.js';

const NAMES = ['a', 'b', 'c', 'sub/d', 'sub/e'];
const MARKS = /^(<{7} .*|={7}|>{7} .*)$\n?/gm;
const steps = fc.record({
  act: fc.constantFrom('edit', 'edit', 'edit', 'rename', 'delete', 'pull', 'push', 'push', 'kill'),
  side: fc.nat(2),
  name: fc.constantFrom(...NAMES),
  to: fc.constantFrom(...NAMES),
  isFile: fc.nat(4).map((number) => number === 0),
  number: fc.nat(99),
});

/** Passes requests on, and tells `onAnswer` before the answer goes back. */
async function startRelay(site) {
  const relay = { onAnswer: () => undefined };
  const server = createServer(async (request, response) => {
    try {
      const { method, url, headers } = request;
      const reply = await fetch(site.url + url, {
        method,
        headers,
        body: method === 'GET' ? undefined : await buffer(request),
      });
      const body = Buffer.from(await reply.arrayBuffer());
      relay.onAnswer();
      response.writeHead(reply.status).end(body);
    } catch {
      response.destroy();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  atEnd(() => server.close().closeAllConnections());
  return Object.assign(relay, { url: `http://127.0.0.1:${server.address().port}` });
}

describe('two working copies and their wiki', () => {
  const site = useWiki({ syntax: 'markdown' });
  const idOf = (path) => path.replace(/\.md$/, '').replaceAll('/', ':');
  const withLine = (text = '', line, number) =>
    text
      .split('\n')
      .filter(Boolean)
      .toSpliced(number % 4, 0, line)
      .join('\n') + '\n';

  async function textsInWiki() {
    const texts = {};
    for (const { kind, id } of (await site.admin.call('wiki.getSnapshot')).items)
      texts[id.replaceAll(':', '/') + (kind === 'page' ? '.md' : '')] =
        kind === 'page' ? await site.admin.call('wiki.getPage', id) : String(await site.admin.download(id));
    return texts;
  }

  async function allThatWasStored() {
    let all = '';
    const pages = await site.wiki.database.reader('pages').pluck('id');
    for (const id of pages)
      for (const { revision, type } of (await site.admin.call('wiki.getRevisions', id)).revisions)
        all += type === 'D' ? '' : await site.admin.call('wiki.getPage', id, revision);
    for (const id of await site.wiki.database.reader('media').pluck('id'))
      for (const { revision, type } of await site.admin.call('core.getMediaHistory', id))
        all += type === 'D' ? '' : await site.admin.download(id, revision);
    return all;
  }

  const wiki = {
    texts: textsInWiki,
    async write(files) {
      for (const [path, text] of Object.entries(files))
        await (path.endsWith('.md')
          ? site.pages({ [idOf(path)]: text })
          : site.admin.call('core.saveMedia', idOf(path), btoa(text), true));
    },
    rename: (from, to) =>
      site.admin.call(from.endsWith('.md') ? 'wiki.movePage' : 'wiki.moveMedia', idOf(from), idOf(to)),
    remove: (path) =>
      path.endsWith('.md')
        ? site.pages({ [idOf(path)]: '' })
        : site.admin.call('core.deleteMedia', idOf(path)),
  };

  for (const [run, script] of fc
    .sample(
      fc.array(steps, { minLength: 45, maxLength: 45 }),
      seeded(Number(process.env.WIKIWIRE_TEST_RUNS ?? 3)),
    )
    .entries())
    it(`end equal after edits, renames, deletions and kills, and lose no line (${run + 1})`, async () => {
      const [copies, relay] = [[await workingCopy(site), await workingCopy(site)], await startRelay(site)];
      await wiki.write(
        Object.fromEntries(
          ['a.md', 'b.md', 'sub/d.md', 'a.txt', 'c.txt'].map((path) => [
            path,
            range(4)
              .map((at) => `${path} ${at}\n`)
              .join(''),
          ]),
        ),
      );
      for (const copy of copies) await copy.does('pull');
      /** The lines that were written, but for those that their own side deleted or replaced before they were pushed. */
      const lines = new Set();

      async function kill(copy, verb, number) {
        const { child, ended } = copy.start(verb, '--url', relay.url);
        let answers = 0;
        // Before an answer arrives, or while it is being acted on.
        relay.onAnswer = () =>
          answers++ === number % 3 &&
          (number < 40 ? child.kill('SIGKILL') : sleep(number % 20).then(() => child.kill('SIGKILL')));
        await ended;
      }
      async function resolve(copy) {
        for (const [path, text] of Object.entries(await copy.texts()))
          if (text.includes('<<<<<<<')) await copy.write({ [path]: text.replace(MARKS, '') });
      }

      for (const [at, { act, side, name, to, isFile, number }] of script.entries()) {
        const [place, copy] = [[...copies, wiki][side], copies[side % 2]];
        const [path, target] = [name, to].map((each) => each + (isFile ? '.txt' : '.md'));
        const texts = await place.texts();
        if (act === 'edit') {
          lines.add(`line ${at}.`);
          await place.write({ [path]: withLine(texts[path]?.replace(MARKS, ''), `line ${at}.`, number) });
        } else if (act === 'rename' && texts[path] && !texts[target]) await place.rename(path, target);
        else if (act === 'delete' && texts[path]) {
          if (place !== wiki) for (const line of texts[path].split('\n')) lines.delete(line);
          await place.remove(path);
        } else if (act === 'kill') await kill(copy, number % 2 ? 'pull' : 'push', number);
        else if (act === 'pull' || act === 'push') assert.deepEqual((await copy.run(act)).failed, []);
      }

      for (let round = 0; round < 3; round++)
        for (const copy of copies) {
          await resolve(copy);
          await copy.run('push', '--allow-deletions');
          await copy.run('pull');
        }
      const [expected, all] = [await textsInWiki(), await allThatWasStored()];
      for (const copy of copies) {
        assert.deepEqual(await copy.does('status'), []);
        assert.deepEqual(await copy.texts(), expected);
      }
      assert.deepEqual(
        [...lines].filter((line) => !all.includes(line)),
        [],
      );
      assert.doesNotMatch(all, /<{7}|>{7}/);
    });
});
