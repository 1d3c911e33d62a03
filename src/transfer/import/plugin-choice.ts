import { existsSync, readFileSync, statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { decodeOldText } from '../dokuwiki/old-text.js';
import {
  commentUseIn,
  markupIn,
  pluginReading,
  STAND_INS,
  withoutQuotedMarkup,
} from '../dokuwiki/plugin-markup.js';
import type { Report } from '../report.js';
import type { PhpValues } from './conf-settings.js';
import { bytePathOf, onDisk, walkFiles } from './walk-files.js';

/** They come with DokuWiki and add no markup, or have a stand-in that is on by default. */
const NEED_NO_CHOICE =
  /^(?:data|acl|auth(?:ad|ldap|mysql|pdo|pgsql|plain)|config|extension|logviewer|plugin|popularity|revert|safefnrecode|styling|testing|usermanager)$/;
const MAX_SCANNED_BYTES = 4 * 2 ** 20;

/** The names of those that are turned on. Undefined without the folder. */
export async function installedPlugins(folder: string, switches: PhpValues): Promise<string[] | undefined> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => undefined);
  return entries
    ?.filter((entry) => !entry.isFile() && !entry.name.startsWith('.'))
    .map(({ name }) => name)
    .filter((name) => switches.get(name) !== '0' && !existsSync(join(folder, name, 'disabled')))
    .sort();
}

/** The bundled plugins that stand in for those installed, or for those that the pages plainly use. */
export async function choosePlugins(
  data: string,
  installed: readonly string[] | undefined,
  forbidsHtml: boolean,
  report: Report,
): Promise<string[]> {
  const replacementsFor = (folder: string): string[] =>
    Object.entries(STAND_INS).flatMap(([name, { folders }]) =>
      folders.split(' ').includes(folder) ? name : [],
    );
  const used = await usedPlugins(data);
  if (forbidsHtml) used.delete('html');
  // These two stand in for parts of DokuWiki itself, and for any number of plugins.
  const chosen = installed
    ? [...installed.flatMap(replacementsFor), ...['html', 'macros'].filter((name) => used.has(name))]
    : used;
  report.ignored.plugins = (installed ?? []).filter(
    (name) => replacementsFor(name).length === 0 && !NEED_NO_CHOICE.test(name),
  );
  return [...new Set(chosen)].sort();
}

async function usedPlugins(data: string): Promise<Set<string>> {
  const markup = new Set<string>();
  const comments = { alone: 0, inText: 0, inCode: 0 };
  let pages = 0;
  for await (const page of pageTexts(data)) {
    const text = withoutQuotedMarkup(page);
    for (const kind of markupIn(text)) markup.add(kind);
    const use = commentUseIn(text);
    if (use) comments[use]++;
    pages++;
  }
  const used = new Set([...markup].flatMap((kind) => pluginReading(kind) ?? []));
  // It hides text, so the odd C comment must not turn it on.
  const { alone, inText, inCode } = comments;
  if (alone > Math.max(inCode, pages / 500) || alone + inText > Math.max(inCode, 2, pages / 20))
    used.add('comment');
  return used;
}

/** Markup is ASCII, so the encoding does not matter. The import itself reports what cannot be read. */
async function* pageTexts(data: string): AsyncGenerator<string> {
  const root = bytePathOf(data);
  for await (const path of walkFiles(root, 'pages', () => undefined)) {
    const file = onDisk(`${root}/${path}`);
    try {
      if (path.endsWith('.txt') && statSync(file).size <= MAX_SCANNED_BYTES)
        yield decodeOldText(readFileSync(file)).text;
    } catch {
      continue;
    }
  }
}
