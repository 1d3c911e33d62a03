import { readFile, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { syntaxOf } from '../../../clients/batch/names.js';
import { findFrontMatter } from '../../content/markup/markdown/front-matter-formats.js';
import { withPlainLineEnds } from '../../content/markup/offsets.js';
import { compareText } from '../../foundation/base/lists.js';
import type { Syntax } from '../../foundation/base/syntax.js';
import type { SettingsInput } from '../../foundation/settings/settings.js';
import { isFolder } from '../import/installation.js';
import { shownPath, type SourceFile } from '../import/inventory.js';
import { type BytePath, bytePathOf, onDisk, walkFiles } from '../import/walk-files.js';
import type { Report } from '../report.js';
import { KindFinder } from './folder-kind.js';

export interface FolderFile extends SourceFile {
  /** Its path, as text. */
  readonly name: string;
  /** Absent for what is no page. */
  readonly syntax: Syntax | undefined;
  /** Its front matter, if that may give it other names. */
  readonly head?: string | undefined;
}

/** A folder of Markdown, such as a docs site or a vault of notes. */
export interface Folder {
  readonly data: string;
  readonly encoding: string;
  /** In words, such as `an Obsidian vault`. */
  readonly kind: string;
  readonly files: readonly FolderFile[];
  readonly settings: SettingsInput;
}

const INCLUDES = /!\[\[[^.[\]]{1,300}(?:\.md)?(?:[#|][^[\]]{0,300})?\]\]|\{\{(?:page|section|namespace)>/;
const OTHER_NAMES = /\b(?:alias(?:es)?|slug|url|permalink|id)["']?\s?[:=]/i;
const MAX_SCANNED_BYTES = 4 * 2 ** 20;

async function* pathsIn(
  root: string,
  skip: (path: BytePath, reason: string) => void,
): AsyncGenerator<BytePath> {
  const paths = walkFiles(
    bytePathOf(root),
    '',
    (path, reason) => skip(path.slice(1), reason),
    (name) => name.startsWith('.') || name === 'node_modules',
    [],
  );
  for await (const path of paths) yield path.slice(1);
}

/** Whether it has Markdown, and none of what marks a DokuWiki. Docs sites also have `pages` and `media`. */
export async function isMarkdownFolder(given: string): Promise<boolean> {
  if (!(await isFolder(given))) return false;
  const root = await realpath(given);
  const has = async (...names: string[]): Promise<boolean> =>
    (await Promise.all(names.map((name) => stat(join(root, name)).catch(() => undefined)))).some(Boolean);
  if (await has('data/pages', 'conf/local.php', 'conf/dokuwiki.php', 'media_attic', 'media_meta'))
    return false;
  let hasMarkdown = false;
  for await (const path of pathsIn(root, () => undefined)) {
    if (/^pages\/.*\.txt$/s.test(path)) return false;
    hasMarkdown ||= syntaxOf(path) !== undefined && !path.startsWith('media/');
  }
  return hasMarkdown;
}

export async function readFolder(given: string, encoding: string, report: Report): Promise<Folder> {
  if (!(await isFolder(given))) throw new Error(`${given} is not a folder`);
  const data = await realpath(given);
  const files: FolderFile[] = [];
  const kinds = new KindFinder();
  let hasIncludes = false;
  for await (const path of pathsIn(data, (path, reason) => report.skipped(shownPath(path), reason))) {
    const file = onDisk(`${bytePathOf(data)}/${path}`);
    const { mtimeMs, size } = await stat(file);
    const [name, syntax] = [shownPath(path), syntaxOf(path)];
    // The import itself reports what cannot be read.
    const text = withPlainLineEnds(
      syntax && size <= MAX_SCANNED_BYTES ? await readFile(file, 'utf8').catch(() => '') : '',
    );
    hasIncludes ||= INCLUDES.test(text);
    if (syntax === 'markdown') kinds.add(name, text);
    const front = syntax === 'markdown' ? text.slice(0, findFrontMatter(text)?.end ?? 0) : '';
    const head = OTHER_NAMES.test(front) ? structuredClone(front) : undefined;
    files.push({
      role: 'current',
      path,
      name,
      spelled: name,
      syntax,
      head,
      time: Math.floor(mtimeMs / 1000),
    });
  }
  if (!files.some(({ syntax }) => syntax)) throw new Error(`${given} holds no Markdown file`);
  files.sort((a, b) => compareText(a.name, b.name));
  const settings = hasIncludes ? { importedPlugins: ['include'] } : {};
  return { data, encoding, kind: await kinds.kindOf(data), files, settings };
}
