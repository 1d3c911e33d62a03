import fc from 'fast-check';
import assert from 'node:assert/strict';
import { SaxesParser } from 'saxes';
import { WORST_CASES } from '../../../bench/worst-cases.js';
import { HtmlRenderer } from '../../../src/content/markup/html/renderer.js';
import { RenderedSize } from '../../../src/content/markup/rendered-size.js';
import { walk } from '../../../src/content/markup/walk.js';
import { runSync } from '../../../src/foundation/base/steps.js';
import { seeded } from '../../support/seed.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const PIECES = `** // __ '' [[ ]] {{ }} (( )) %% | ^ == ---- ::: > " ' ? # & \\\\ <sub> </sub> <code <file > </code> </file>
  <nowiki> </nowiki> <note> </note> {{tag> <script> onerror= javascript: javascript:// http://a.b wp> this> a@b.org a .png .mp4 é 😀`;
const PLUGIN_PIECES = `<WRAP_ <wrap_ </WRAP> </wrap> /> <box_ </box> <color_ </color> <fs_ </fs> <hidden_ </hidden> ++ ++++ _/* */ ~~ ~~REDIRECT>
  ~~ODT {{anchor: {{url> {{youtube> {{page> red 50% #f00 ; url(x) :de abcdefgh`;
const texts = fc
  .array(
    fc.constantFrom(
      ...PIECES.split(/\s+/),
      ...PLUGIN_PIECES.split(/\s+/).map((piece) => piece.replace('_', ' ')),
      ' ',
      '\n',
      '\n\n',
      '\r\n',
      '\n  * ',
      '\n    - ',
      '\n  ',
      '\n|',
      '\n> ',
    ),
    { maxLength: 40, size: 'max' },
  )
  .map((pieces) => pieces.join(''));

const ELEMENTS =
  /^(root|p|div|h[1-5]|strong|em|code|su[bp]|del|[uo]l|li|table|thead|t[rhd]|blockquote|pre|d[ltd]|a|img|span|br|hr|video|source|details|summary|iframe)$/;
const ATTRIBUTES =
  /^(class|id|href|src|title|alt|rel|role|aria-label|data-wiki-id|loading|width|height|colspan|rowspan|controls|style|lang|dir|open|allowfullscreen)$/;
const STYLE = /^((color|(background|border)-color|width|font-size): (#?\w+|[\d.]+%);( |$))+$/;

describe('markup, whatever the text', () => {
  const site = useWiki({ plugins: ['all'] });
  const parse = (text) => runSync(site.wiki.trees.markup.parse(text));
  const render = (text) => {
    const context = {
      id: 'a:b',
      settings: site.wiki.settings,
      urls: site.wiki.rendering.urls,
      pages: new Map(),
      media: new Set(),
    };
    return runSync(
      new HtmlRenderer(
        context,
        site.wiki.trees.markup.rules,
        new RenderedSize('HTML', context.settings),
      ).render(parse(text)),
    );
  };

  it('gives well-formed HTML with no way to run script', () => {
    const check = (text) => {
      const reader = new SaxesParser();
      reader.on('opentag', ({ name, attributes }) => {
        assert.match(name, ELEMENTS);
        for (const [attribute, value] of Object.entries(attributes)) {
          assert.match(attribute, ATTRIBUTES);
          if (attribute === 'style') assert.match(value, STYLE);
          if (name === 'iframe' && attribute === 'src')
            assert.match(value, /^https:\/\/www\.youtube-nocookie\.com\/embed\/[\w-]+$/);
          if (/^(href|src)$/.test(attribute))
            assert.match(value, /^(\/(?!\/)|#|https?:\/\/|mailto:|file:\/\/\/)/);
        }
      });
      reader.write(`<root>${render(text).replace(/<(img|source)([^>]*)>/g, '<$1$2/>')}</root>`).close();
    };
    fc.assert(fc.property(texts, check), seeded(4000));
  });

  it('gives offsets inside the text, and links that start at their brackets', () => {
    const check = (text) => {
      runSync(
        walk(parse(text).children, ({ type, kind, target, start, end }) => {
          assert.ok(start >= 0 && start <= end && end <= text.length, `${type} spans ${start}-${end}`);
          if (type === 'reference' && !/[\r\n]/.test(target)) assert.equal(text.slice(start, end), target);
          if (type === 'link' && kind === 'page') assert.match(text.slice(start, end), /^\[\[.*\]\]$/s);
        }),
      );
    };
    fc.assert(fc.property(texts, check), seeded(4000));
  });

  it('is walked in steps, whatever the shape of its tree', () => {
    for (const unit of ['== a ==\n', 'a\n\n', '|a|b|\n'])
      assert.ok([...walk(parse(unit.repeat(5000)).children, () => undefined)].length >= 5, unit);
  });

  it('reads CRLF and CR as LF', () => {
    const check = (text) => {
      const [lf, crlf, cr] = ['\n', '\r\n', '\r'].map((ending) => render(text.replace(/\r\n?|\n/g, ending)));
      assert.deepEqual([crlf, cr], [lf, lf]);
    };
    fc.assert(fc.property(texts, check), seeded(1000));
  });

  it('saves and renders the largest page that is one word, or one link', async () => {
    for (const text of [
      'ж'.repeat(2e6),
      `[[ж${'?!'.repeat(2e6)}]]`,
      `== ж${' '.repeat(4e6)}x ==`,
      `{{tag>${'\u0301\u0323'.repeat(1e6)}}}`,
    ]) {
      await site.pages({ large: text });
      assert.ok((await site.admin.call('wiki.getPageHTML', 'large')).length > 100);
    }
  });

  it('shows what follows too much markup as text', async () => {
    const small = await startWiki({ maxMarkupNodes: 10 });
    for (const unit of ['|a|\n', '  * a\n', '> a\n', '**a** ']) {
      assert.match(
        await small.admin.call('wiki.preview', 'p', `${unit.repeat(20)}**end**`),
        /a[^]*\*\*end\*\*<\/p>\n$/,
        unit,
      );
    }
    await small.stop();
  });

  // How long they take is measured by `npm run bench:markup`.
  it('renders each worst case without overflowing the stack or outgrowing the text', () => {
    for (const [name, make] of Object.entries(WORST_CASES)) {
      const text = make(50_000);
      assert.ok(render(text).length < 150 * text.length, name);
    }
  });
});
