import assert from 'node:assert/strict';
import { HtmlRenderer } from '../src/content/markup/html/renderer.js';
import { RenderedSize } from '../src/content/markup/rendered-size.js';
import { referencesOf } from '../src/content/markup/targets.js';
import { runSync } from '../src/foundation/base/steps.js';
import { LOCAL_OPERATOR } from '../src/index.js';
import { decodeJson } from '../src/protocol/rpc/json/decode.js';
import { decodeCall } from '../src/protocol/rpc/xml/decode.js';
import { parseRuleLine, parseUserLine, withoutComment } from '../src/transfer/dokuwiki/auth-files.js';
import { parseChangeLine } from '../src/transfer/dokuwiki/change-lines.js';
import { parseConfTable } from '../src/transfer/dokuwiki/conf-tables.js';
import { parsePhpSettings } from '../src/transfer/dokuwiki/php-settings.js';
import { commentUseIn, markupIn, withoutQuotedMarkup } from '../src/transfer/dokuwiki/plugin-markup.js';
import { marksIn } from '../src/transfer/dokuwiki/syntax-mode.js';

const COMMON = [
  ' ',
  '  ',
  '\t',
  '\n',
  '\r\n',
  '\\',
  '"',
  "'",
  'a',
  '0',
  '.',
  '-',
  ':',
  'é',
  '😀',
  '\u0301',
  '\u00a0',
  '日',
];
const piecesOf = (text, ...more) => [...text.trim().split(/\s+/), ...more, ...COMMON];
const inCall = (value) =>
  `<methodCall><methodName>a</methodName><params><param><value>${value}</value></param></params></methodCall>`;
const request = (text) => ({ body: Buffer.from(text), charset: undefined });

/** For each parser: the pieces that its inputs are made of, and how to run it. Only a `Fault` may be thrown. */
export function fuzzTargets(wiki) {
  const { settings } = wiki;
  const { markup } = wiki.trees;
  const context = { id: 'a:b', settings, urls: wiki.rendering.urls, pages: new Map(), media: new Set() };
  const xml = (text) => runSync(decodeCall(request(text), settings));
  const tags =
    'value array data struct member name string int double boolean base64 dateTime.iso8601 params param methodCall methodName';
  const xmlPieces = piecesOf(
    `${tags.replace(/\S+/g, '<$&> </$&>')} <nil/> <value/> <ex:nil/> <![CDATA[ ]]> <!-- --> <? ?> <?xml <!DOCTYPE encoding= & &amp; &#x ; < > = e + T Z`,
  );
  return {
    'XML-RPC': { pieces: xmlPieces, run: xml },
    'XML-RPC values': { pieces: xmlPieces, run: (text) => xml(inCall(text)) },
    'XML-RPC scalars': {
      pieces: piecesOf('1 e E + = T Z / 20240102 03:04:05 true'),
      run(text) {
        const tag = ['int', 'double', 'base64', 'dateTime.iso8601'][(text.codePointAt(0) ?? 0) % 4];
        xml(inCall(`<${tag}>${text}</${tag}>`));
      },
    },
    JSON: {
      pieces: piecesOf(
        '[ ] { } , null \\" \\\\ \\u00e9 "a": ""',
        `"${'s'.repeat(70)}"`,
        `"${'n'.repeat(70)}":`,
      ),
      async run(text) {
        // The blanks take it past the size from which it is read in parts.
        const parsed = await decodeJson(request(text + ' '.repeat(2 ** 20)), settings);
        if (text.trim()) assert.deepEqual(parsed, JSON.parse(text));
      },
    },
    markup: {
      pieces: piecesOf(
        `** // __ '' [[ ]] {{ }} (( )) %% | ^ == = ---- ::: > ? # & \\\\ <sub> </sub> <del> <code <file </code> </file> <nowiki> </nowiki>
        <note> <note </note> {{tag> http:// www. wp> this> a@b.org < @ x 640x480 .png ~~ ~~NOTOC~~ ... -> -- (c) :-) .. ~ / ; ,`,
        ...['\n  * ', '\n    - ', '\n  ', '\n|', '\n> ', '\n\n'],
      ),
      run(text) {
        const tree = runSync(markup.parse(text));
        runSync(referencesOf(tree, context.id, settings));
        runSync(
          new HtmlRenderer(context, markup.rules, new RenderedSize('HTML', context.settings)).render(tree),
        );
      },
    },
    'plugin markup': {
      pieces: piecesOf(
        `<WRAP </WRAP> <wrap> </wrap> <box </box> <color </color> <fs </fs> <hidden </hidden> onHidden=" ++ ++++ | > /> /* */ ~~ ~~AB ~~REDIRECT>
        #REDIRECT <html> </html> <b> <table> <iframe src= {{page> {{namespace> {{topic> {{indexmenu> {{backlinks> {{youtube> {{url> {{anchor: }}
        <nspages <catlist -r -exclude: skipns= / [ ] ( ) & # ? = == ** 50% <code </code> bash xml`,
      ),
      run: (text) => wiki.rendering.preview(LOCAL_OPERATOR, 'a:b', text),
    },
    Markdown: {
      pieces: piecesOf(
        `* ** _ ~~ \` \`\`\` [ ] ( ) ]( ![ [[ ]] [^a] [a] [x] [!NOTE] | # < > <a </a> <b> <div> <img src= href= <!-- --> & &amp; &#x www. http:// a@b.org @
        {{ }} {{page> {{tag> ~~NOTOC~~ .md .png ../ / % %20 ? title: &x *x { }`,
        ...[
          '\n- ',
          '\n  1. ',
          '\n> ',
          '\n    ',
          '\n# ',
          '\n===',
          '---\n',
          '\n-|-\n',
          '\n[a]: ',
          '\n[^a]: ',
          '\n\n',
        ],
      ),
      run: (text) => wiki.rendering.preview(LOCAL_OPERATOR, 'a:b', text, { syntax: 'markdown' }),
      // An open bracket costs the library a bounded look ahead, which is linear but slow.
      slowness: 5,
    },
    'telling the syntax': {
      pieces: piecesOf("== # ^ | --- * 1. // '' (( )) %% [ ]( ) ` ``` ~~~ <code </code>"),
      run: marksIn,
    },
    "the import's survey": {
      pieces: piecesOf("<a </a> <code </code> %% '' {{ > ~~ ~~AB ++ ++++ | /* */ ; ( ) # &"),
      run: (text) => [markupIn(withoutQuotedMarkup(text)), commentUseIn(text), parseConfTable(text)],
    },
    queries: {
      pieces: piecesOf('( ) -( | OR AND * @ ^ ns: -ns: title: “ ” fox red _ % ! $ [ ] +'),
      run: (text) =>
        Promise.all([
          wiki.search.all(LOCAL_OPERATOR, text),
          wiki.search.ranked(LOCAL_OPERATOR, text, { limit: 5, namespace: '' }),
        ]),
    },
    'PHP settings': {
      pieces: piecesOf(`<?php ?> $conf $conf['title'] $conf['title']= [ ] = ; /* */ // # true \\' \\" $`),
      run: parsePhpSettings,
    },
    'rule, user and log files': {
      pieces: piecesOf('* @ @ALL % %USER% %GROUP% %2 %c3 %00 # \\# \\: , <?php 16 999 C ::'),
      run(text) {
        const line = withoutComment(text);
        return [parseRuleLine(line, settings), parseUserLine(line), parseChangeLine(text)];
      },
    },
  };
}
