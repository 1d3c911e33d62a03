import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LOCAL_OPERATOR } from '../src/index.js';
import { assemble } from '../src/server/open-wiki.js';
import { writePages } from './corpus.js';
import { readOptions } from './options.js';
import { measuring, table } from './report.js';

const { corpus } = readOptions(
  'Imports a corpus with no configuration, and counts the pages whose HTML shows plugin markup.',
);

// The measure reads the HTML, and shares no code with the import's own count.
const KNOWN_TAGS = 'note|wrap|box|color|f[scf]|hidden|spoiler|html|nspages|catlist';
const SIGNS = [
  new RegExp(`&lt;/?(${KNOWN_TAGS})(?![a-z\\d@.-])`, 'gi'),
  /&lt;\/(?!(?:code|file|nowiki|del|su[bp])&)([a-z][a-z\d]*)&gt;/gi,
  /(\{\{ ?\w+)&gt;/g,
  /(~~[A-Z]{2,})[^~]*~~/g,
  /(#REDIRECT)/g,
  /(\+{4}).*\|/g,
];

function signsIn(html, text) {
  const prose = html.replace(/<(pre|code)\b[^]*?<\/\1>/g, '').replace(/<[^>]*>/g, '');
  const quoted =
    text
      .match(/%%[^]*?%%|<nowiki>[^]*?<\/nowiki>/g)
      ?.join()
      .toLowerCase() ?? '';
  const signs = SIGNS.flatMap((sign) => Array.from(prose.matchAll(sign), ([, name]) => name.toLowerCase()));
  return signs.filter((name) => !quoted.includes(name));
}

/** `{{name>…}}` that no rule reads is taken for a file on another wiki, and leaves a bare word in the HTML. */
function unreadCalls(nodes, known) {
  return nodes.flatMap((node) => {
    const name = node.type === 'media' && /^(\w+)>/.exec(node.target)?.[1].toLowerCase();
    return name && !known.test(name) ? `{{${name}` : unreadCalls(node.children ?? [], known);
  });
}

async function measure(settings) {
  const { wiki } = await assemble(settings, {});
  const pagesBySign = new Map();
  const pages = await wiki.pages.list(LOCAL_OPERATOR, '', true);
  let raw = 0;
  for (const { item } of pages) {
    const version = await wiki.pages.existing(LOCAL_OPERATOR, item.id);
    const html = await wiki.rendering.html(LOCAL_OPERATOR, version);
    const calls = await wiki.trees.readAsWritten(version, ({ children }) =>
      unreadCalls(children, /^(wp|doku|this)/),
    );
    const signs = new Set([...signsIn(html, version.text), ...calls]);
    for (const sign of signs) pagesBySign.set(sign, [...(pagesBySign.get(sign) ?? []), item.id]);
    if (signs.size > 0) raw++;
  }
  await wiki.close();
  return {
    share: `${raw} of ${pages.length} pages (${((100 * raw) / pages.length).toFixed(2)}%)`,
    pagesBySign,
  };
}

await measuring(async () => {
  const folder = mkdtempSync(join(tmpdir(), 'wikiwire-bench-'));
  try {
    writePages(folder, corpus);
    const database = `sqlite:${join(folder, 'wiki.db')}`;
    execFileSync(process.execPath, ['dist/src/cli/main.js', 'import', folder, '--database', database], {
      stdio: 'inherit',
    });
    const { share, pagesBySign } = await measure({ database });
    const row = table('Markup', 'Pages', 'Such as');
    for (const [sign, ids] of [...pagesBySign].sort(([, a], [, b]) => b.length - a.length))
      row(sign, String(ids.length), ids.slice(0, 3).join(' '));
    console.log(`\nRaw markup shows on ${share}.`);
    console.log(
      `With the import's plugins off it shows on ${(await measure({ database, importedPlugins: [] })).share}.`,
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
});
