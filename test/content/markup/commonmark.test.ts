import spec from 'commonmark-spec';
import { Parser } from 'htmlparser2';
import assert from 'node:assert/strict';
import { useWiki } from '../../support/wiki.js';

/** The examples whose structure differs from the specification's, by why. */
const EXCEPTIONS = {
  'the sanitiser drops the element': [
    150, 163, 170, 171, 172, 173, 176, 178, 201, 491, 524, 536, 613, 614, 615, 617,
  ],
  'the sanitiser balances the tags': [148, 623],
  'two rules at the top are empty front matter': [98],
  'a link without a label shows its target': [484, 487],
  'double brackets are a link': [548, 590],
  'an unknown scheme is no link': [598, 599, 601],
  'a bare address is a link, as on GitHub': [602, 608, 611, 612],
};

const BLOCK = /^(?:p|h\d|[uo]l|li|blockquote|pre|hr|br|div|table|t[rdh]|thead|tbody)$/;

/** Elements and text, with the attributes that carry meaning, and without the wrappers of sections. */
function structureOf(html, isOurs) {
  const parts = [];
  const open = [];
  const inCode = () => open.includes('pre');
  const addTag = (name, written) => {
    if (BLOCK.test(name) && !inCode()) parts.push('\n', written, '\n');
    else parts.push(written);
  };
  const parser = new Parser({
    onopentag(name, { class: className = '', href = '', src = '', title, alt, start }) {
      if (isOurs && /^level\d$/.test(className)) return void open.push('');
      // An address inside the wiki becomes one of ours, and a link without a title gets its target as one.
      const address = /^(?:https?:\/\/|mailto:)/i.exec(href + src)?.input.replace(/^mailto/i, 'mailto');
      const language = name === 'code' ? className : undefined;
      const kept = [address, name === 'img' && title, alt, start, language].filter(Boolean);
      addTag(name, `<${[name, ...kept].join('|')}>`);
      open.push(name);
    },
    // The blanks of code count. They are kept apart from those that do not.
    ontext: (text) =>
      parts.push(
        open.includes('code') || inCode()
          ? text.replaceAll(' ', '·').replaceAll('\t', '→').replaceAll('\n', '¶')
          : text,
      ),
    onclosetag() {
      const name = open.pop();
      if (name) addTag(name, `</${name}>`);
    },
  });
  parser.end(html);
  return parts
    .join('')
    .replace(/[ \t\n]+/g, ' ')
    .trim();
}

describe("CommonMark's examples", () => {
  const site = useWiki({ highlightCode: false });

  it('give the specified structure, but for those that are listed', async () => {
    const examples = spec.tests.map(({ number, markdown, html }) => ({
      number,
      text: markdown.replaceAll('→', '\t'),
      expected: structureOf(html.replaceAll('→', '\t'), false),
    }));
    assert.equal(examples.length, 652);
    const differing = [];
    for (const { number, text, expected } of examples) {
      const html = await site.admin.call('wiki.preview', 'page', text, { syntax: 'markdown' });
      if (structureOf(html, true) !== expected) differing.push(number);
    }
    assert.deepEqual(
      differing,
      Object.values(EXCEPTIONS)
        .flat()
        .sort((a, b) => a - b),
    );
  });
});
