import { isUtf8 } from 'node:buffer';
import { lstat, readdir, readFile, realpath, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { messageOf } from '../../foundation/base/fault.js';
import { type SettingsInput } from '../../foundation/settings/settings.js';
import { decodeOldText, isUtf16, linesOf } from '../dokuwiki/old-text.js';
import { parsePhpSettings } from '../dokuwiki/php-settings.js';
import { SYNTAX_EXCEPTIONS, type SyntaxMode, syntaxModeOf } from '../dokuwiki/syntax-mode.js';
import type { Report } from '../report.js';
import {
  interwikiSettings,
  isIgnoredSetting,
  mediaSettings,
  sharedSettings,
  type PhpValues,
} from './conf-settings.js';
import type { ImportExtension } from './extension.js';
import { choosePlugins, installedPlugins } from './plugin-choice.js';
import { isInside } from './walk-files.js';

export interface SourceOptions {
  /** The folder with `local.php`, if it is not in the usual place. */
  readonly conf?: string | undefined;
  /** For text that is not UTF-8. */
  readonly encoding?: string | undefined;
  readonly extensions?: readonly ImportExtension[];
}

/** Where a DokuWiki's files are, and what its configuration says. */
export interface Installation {
  readonly data: string;
  readonly encoding: string;
  readonly settings: SettingsInput;
  readonly extensions: readonly ImportExtension[];
  /** DokuWiki's own settings. */
  readonly conf: PhpValues;
  readonly syntaxMode: SyntaxMode;
  /** The lines of `SYNTAX_EXCEPTIONS`. */
  readonly syntaxExceptions: ReadonlySet<string>;
  /** The text of each file, if it exists. */
  readonly rules: string | undefined;
  readonly users: string | undefined;
}

/** What an administrator adds to `conf`, but for the files that are read. */
const IGNORED_FILE =
  /^(?!(?:interwiki|mime|plugins)\.local\.)(?:\w+\.local\.(?:conf|php)|user\w+\.(?:css|less|js)|lang|tpl)$/;

export const isFolder = (path: string): Promise<boolean> =>
  stat(path).then(
    (facts) => facts.isDirectory(),
    () => false,
  );

/** Takes an installation's root or its data folder. */
export async function readInstallation(
  given: string,
  { conf: namedConf, encoding = '', extensions = [] }: SourceOptions,
  report: Report,
): Promise<Installation> {
  for (const folder of [given, namedConf ?? given])
    if (!(await isFolder(folder))) throw new Error(`${folder} is not a folder`);
  const folder = await realpath(given);
  const isData = (await isFolder(join(folder, 'pages'))) || (await isFolder(join(folder, 'media')));
  const root = isData ? resolve(folder, '..') : folder;
  const conf = namedConf ? await realpath(namedConf) : join(root, 'conf');
  const read = async (name: string): Promise<string | undefined> => {
    const bytes = await readConf(join(conf, name), namedConf ? conf : root);
    if (!bytes) return undefined;
    if (name === 'acl.auth.php' && !encoding) refuseGuessedScopes(bytes);
    const { text, repair } = decodeOldText(bytes, encoding);
    if (repair) report.repaired(name, repair);
    return text;
  };

  const [values, local] = [new Map<string, string | undefined>(), new Map<string, string | undefined>()];
  for (const name of ['dokuwiki.php', 'local.php', 'local.protected.php']) {
    for (const [key, value] of parsePhpSettings((await read(name)) ?? '')) {
      values.set(key, value);
      if (name !== 'dokuwiki.php') local.set(key, value);
    }
  }
  if (values.get('fnencode') === 'safe')
    throw new Error('file names in DokuWiki\'s "safe" encoding cannot be read; convert them to "url" first');
  const data = isData ? folder : await findData(root, values.get('savedir'));
  const readAll = async (...names: string[]): Promise<string> => {
    let joined = '';
    for (const name of names) joined += `${(await read(name))?.replace(/^\uFEFF/, '') ?? ''}\n`;
    return joined;
  };
  const taken = extensions.flatMap((extension) => extension.readSettings?.(values, report) ?? []);
  for (const [name, value] of local)
    if (isIgnoredSetting(name, value) && !taken.some(({ used }) => used.includes(name)))
      report.ignored.settings.push(name);
  report.ignored.files = (await readdir(conf).catch(() => []))
    .filter((name) => IGNORED_FILE.test(name))
    .sort();

  const switches = new Map(
    parsePhpSettings(await readAll('plugins.php', 'plugins.local.php', 'plugins.protected.php'), '$plugins'),
  );
  const installed = await installedPlugins(join(root, 'lib/plugins'), switches);
  const importedPlugins = await choosePlugins(data, installed, values.get('htmlok') === '0', report);
  return {
    data,
    encoding,
    settings: {
      ...sharedSettings(values, report),
      ...interwikiSettings(await readAll('interwiki.conf', 'interwiki.local.conf'), report),
      ...mediaSettings(await readAll('mime.local.conf'), report),
      ...Object.fromEntries(taken.flatMap(({ settings }) => Object.entries(settings))),
      importedPlugins,
    },
    extensions,
    conf: values,
    syntaxMode: syntaxModeOf(values.get('syntax') ?? '') ?? 'dw',
    syntaxExceptions: new Set(linesOf((await read(SYNTAX_EXCEPTIONS)) ?? '').filter(Boolean)),
    rules: await read('acl.auth.php'),
    users: await read('users.auth.php'),
  };
}

async function findData(root: string, savedir = 'data'): Promise<string> {
  for (const candidate of [resolve(root, savedir), join(root, 'data')]) {
    const data = await realpath(candidate).catch(() => '');
    if (isInside(data, root) && (await isFolder(join(data, 'pages')))) return data;
  }
  throw new Error(
    `${root} holds no data/pages and no Markdown; name the data folder itself, and the configuration with --conf`,
  );
}

/** A file that is there but cannot be read stops the import: going on without its rules could open pages up. */
async function readConf(path: string, within: string): Promise<Buffer | undefined> {
  try {
    await lstat(path);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
  }
  try {
    if (!isInside(await realpath(path), within))
      throw new Error('it is a link to outside the folder; copy the file in, or name its folder with --conf');
    return await readFile(path);
  } catch (cause) {
    throw new Error(`Cannot read ${basename(path)}: ${messageOf(cause)}`, { cause });
  }
}

/** With a wrong guess at its encoding, a rule would name another namespace and leave its own open. */
function refuseGuessedScopes(rules: Buffer): void {
  if (isUtf16(rules)) return;
  const scopes = linesOf(rules.toString('latin1')).map((line) => /^[ \t]*[^ \t#]*/.exec(line)?.[0] ?? '');
  const at = scopes.findIndex((scope) => !isUtf8(Buffer.from(scope, 'latin1')));
  if (at >= 0)
    throw new Error(`line ${at + 1} of acl.auth.php is not UTF-8; name its encoding with --encoding`);
}
