import fc from 'fast-check';
import { Parser } from 'htmlparser2';
import assert from 'node:assert/strict';
import { MARKDOWN_WORST_CASES } from '../../../bench/worst-cases.js';
import { walk } from '../../../src/content/markup/walk.js';
import { runSync } from '../../../src/foundation/base/steps.js';
import { LOCAL_OPERATOR } from '../../../src/index.js';
import { linkedIds, wordsOf } from '../../support/html.js';
import { seeded } from '../../support/seed.js';
import { useWiki } from '../../support/wiki.js';

const BLOCKS = [
  ' ',
  '\t',
  '\n',
  '\n\n',
  '\r\n',
  '\n- ',
  '\n  1. ',
  '\n> ',
  '\n    ',
  '\n# ',
  '\n===\n',
  '\n```\n',
  '\n|-|-|\n',
  '\n[^n]: ',
  '\n[r]: ',
  ...['::: tip ', ':::\n', '!!! tip "', '"\n    ', '=== "', '> [!tip]- ', ': ', '<Tab>\n', '</Tab>\n'].map(
    (start) => `\n${start}`,
  ),
];
const INLINES =
  '== %% :tada: ++a++ ^ab12 {#i} <X/> * ** _ ~~ ` | \\ \\| [^n] [r] &amp; é 😀 a <b> </b> <div> </div> <!-- -->';
const HOSTILE = `[ ] ( ) ]( ![ [[ ]] < > " ' # ? [x] [!TIP] <a <img <svg> <script> <iframe <table> </a> href= src= onerror= style= javascript: &#x6a;avascript:
  data:, //a.b http://a.b www.a.b a@b.org wp> {{ }} {{tag> {{url> .png .md --- $ $$ \\href{ \\text{ { } ={ {. ^[ {{< >}} <Link <Figure to= zotero: *[a]:`;
const CALLS = [
  '{{< ref "',
  '" >}}',
  '{{< figure src="',
  '<Link to="',
  '">',
  '\n```dataentry\na_url: ',
  '\na_img: ',
];
const textsOf = (...pieces) =>
  fc
    .array(fc.constantFrom(...BLOCKS, ...INLINES.split(' '), ...pieces), { maxLength: 30, size: 'max' })
    .map((all) => all.join(''));
const LINKS = [
  '[x](old.md)',
  '[x](<../docs/old.md#p> "t")',
  '[[old|x]]',
  '<a href="old.md">x</a>',
  ' [x]({{< ref "old.md" >}})',
  '\n\n[r]: old.md\n\n',
];
const texts = textsOf(...HOSTILE.split(/\s+/), ...CALLS, ...LINKS);

describe('Markdown, whatever the text', () => {
  const site = useWiki({ syntax: 'markdown', plugins: ['all'] });
  const render = (text) => site.wiki.rendering.preview(LOCAL_OPERATOR, 'docs:page', text);

  it('gives HTML with no way to run script', async () => {
    const check = async (text) => {
      const onopentag = (name, attributes) => {
        assert.doesNotMatch(name, /^(script|svg|iframe|style|form|object|embed|base|meta|link)$/);
        for (const [attribute, value] of Object.entries(attributes)) {
          assert.doesNotMatch(attribute, /^(on|srcdoc)/);
          if (attribute === 'style') assert.match(`${name} ${value}`, /^m(?!ark)[a-z]+ (?!.*(url|fixed))/);
          if (/^(href|src)$/.test(attribute))
            assert.match(new URL(value, 'http://wiki/').protocol, /^(https?|mailto|file):$/);
        }
      };
      const html = await render(text);
      new Parser({ onopentag }).end(html.replace(/(href|src)="(https?:)?\/\/[^"]*"/g, ''));
      assert.equal(html.match(/<div/g)?.length, html.match(/<\/div>/g)?.length);
    };
    await fc.assert(fc.asyncProperty(texts, check), seeded(3000));
  });

  it('gives offsets inside the text, and addresses where they are written', async () => {
    const check = (text) =>
      site.wiki.trees.readAsWritten({ text, syntax: 'markdown' }, ({ children }) =>
        runSync(
          walk(children, ({ type, target, address, start, end }) => {
            assert.ok(start >= 0 && start <= end && end <= text.length, `${type} spans ${start}-${end}`);
            if (target === 'old') assert.match(text.slice(address.start, address.end), /^old(\.md)?$/);
          }),
        ),
      );
    await fc.assert(fc.asyncProperty(texts, check), seeded(3000));
  });

  it('reads CRLF and CR as LF', async () => {
    const check = async (text) => {
      const [lf, crlf, cr] = await Promise.all(
        ['\n', '\r\n', '\r'].map((end) => render(text.replace(/\r\n?|\n/g, end))),
      );
      assert.deepEqual([crlf, cr], [lf, lf]);
    };
    await fc.assert(fc.asyncProperty(texts, check), seeded(700));
  });

  it('keeps its words through a move, and its links follow', async () => {
    const samples = fc.sample(textsOf(...LINKS, ...LINKS), seeded(300));
    const edits = samples.map((text, at) => ({ id: `docs:p${at}`, text: `a\n\n${text}` }));
    await site.admin.call('wiki.edit', [...edits, { id: 'docs:old', text: 'Old' }]);
    const rendered = () => Promise.all(edits.map(({ id }) => site.admin.call('wiki.getPageHTML', id)));
    const before = await rendered();
    await site.admin.call('wiki.movePage', 'docs:old', 'new:page');
    for (const [at, html] of (await rendered()).entries()) {
      const expected = linkedIds(before[at]).map((id) => (id === 'docs:old' ? 'new:page' : id));
      assert.deepEqual(
        [wordsOf(html), linkedIds(html)],
        [wordsOf(before[at]), expected],
        JSON.stringify(samples[at]),
      );
    }
  });

  // How long they take is measured by `npm run bench:markup`.
  it('renders each worst case without overflowing the stack or outgrowing the text', async () => {
    for (const [name, make] of Object.entries(MARKDOWN_WORST_CASES)) {
      const text = make(20_000);
      assert.ok((await render(text)).length < 200 * text.length, name);
    }
  });
});
