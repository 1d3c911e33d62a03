import fc from 'fast-check';
import hljs from 'highlight.js';
import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { Script } from 'node:vm';
import { GRAMMAR_NAMES } from '../../../src/content/rendering/grammar-names.js';
import { atEnd } from '../../support/database.js';
import { seeded } from '../../support/seed.js';
import { startWiki, useWiki } from '../../support/wiki.js';

describe('highlighted code', () => {
  const site = useWiki();
  const render = (text, on = site) => on.admin.call('wiki.preview', 'p', text);

  it('has classes, under the names that pages give to languages', async () => {
    assert.equal(
      await render('<code Py>if a</code>'),
      '<pre class="code Py"><span class="hljs-keyword">if</span> a</pre>\n',
    );
    for (const language of ['sh', 'c++', 'batch', 'lua'])
      assert.match(await render(`<file ${language}>if a</file>`), /hljs-/, language);
  });

  it('knows every name that the library does', async () => {
    const names = hljs
      .listLanguages()
      .flatMap((grammar) => [grammar, ...(hljs.getLanguage(grammar).aliases ?? [])]);
    const known = new Set(Object.values(GRAMMAR_NAMES).flatMap((each) => each.split(' ')));
    assert.deepEqual(
      names.filter((name) => !known.has(name.toLowerCase())),
      [],
    );
    for (const language of ['pwsh', 'kts', 'mjs', 'golang', 'c#'])
      assert.match(await render(`<code ${language}>if (a) 1</code>`), /hljs-keyword/, language);
  });

  it('stays plain for an unknown language, a long block, or when it is turned off', async () => {
    for (const text of [
      '<code constructor>if</code>',
      '<code>if</code>',
      `<code c>${'if '.repeat(20_000)}</code>`,
    ])
      assert.doesNotMatch(await render(text), /<span/);
    assert.doesNotMatch(
      await render('<code c>if</code>', await startWiki({ highlightCode: false })),
      /<span/,
    );
  });

  it('is tried again after it has run out of time', async () => {
    await site.pages({ p: '<code py>if a</code>' });
    const { mock: runs } = mock.method(Script.prototype, 'runInContext');
    atEnd(() => runs.restore());
    runs.mockImplementationOnce(() => {
      throw Object.assign(new Error('timed out'), { code: 'ERR_SCRIPT_EXECUTION_TIMEOUT' });
    });
    assert.doesNotMatch(await site.admin.call('core.getPageHTML', 'p'), /hljs-/);
    assert.match(await site.admin.call('core.getPageHTML', 'p'), /hljs-keyword/);
  });

  it('keeps its text', async () => {
    const pieces = fc.constantFrom(
      ...`if " ' < > & &amp; /* # $a <b> </span> é 😀 \\`.split(' '),
      ' ',
      '\n',
      '\t',
    );
    const check = async (language, parts) => {
      const [marked, plain] = await Promise.all(
        [language, 'none'].map((name) => render(`<code ${name}>a${parts.join('')}a</code>`)),
      );
      assert.equal(
        marked.replace(/<[^>]*>/g, '').replaceAll('&#x27;', '&#039;'),
        plain.replace(/<[^>]*>/g, ''),
      );
    };
    await fc.assert(
      fc.asyncProperty(fc.constantFrom('bash', 'xml', 'php', 'sql'), fc.array(pieces), check),
      seeded(100),
    );
  });

  it('has a stylesheet that anyone may load', async () => {
    const reply = await fetch(`${site.url}/assets/content.css`);
    assert.equal(reply.headers.get('content-type'), 'text/css; charset=utf-8');
    assert.match(await reply.text(), /prefers-color-scheme[^]*\.hljs-keyword/);
  });
});
