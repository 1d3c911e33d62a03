import type { Settings, SettingsInput } from '../../foundation/settings/settings.js';
import { fromPcre } from './pcre.js';
import { phpTokens } from './php-tokens.js';
import { preferredSyntax, SYNTAX_MODES, type SyntaxMode, syntaxModeOf } from './syntax-mode.js';

/**
 * The `$conf['name'] = value;` lines of a PHP file, which is never run. Several keys are joined with dots. A value
 * that is no literal is undefined.
 */
export function parsePhpSettings(source: string, variable = '$conf'): [string, string | undefined][] {
  const tokens = phpTokens(source);
  const found: [string, string | undefined][] = [];
  for (const [start, token] of tokens.entries()) {
    if (token !== variable) continue;
    const keys: string[] = [];
    let at = start + 1;
    for (
      ;
      tokens[at] === '[' && tokens[at + 2] === ']' && /^['"][\w-]+['"]$/.test(tokens[at + 1] ?? '');
      at += 3
    )
      keys.push(tokens[at + 1]?.slice(1, -1) ?? '');
    const [equals, value = '', end = ''] = tokens.slice(at, at + 3);
    if (keys.length > 0 && equals === '=')
      found.push([keys.join('.'), [';', '?>'].includes(end) ? literal(value) : undefined]);
    else if (keys.length > 0 && equals === '.' && value === '=') found.push([keys.join('.'), undefined]);
  }
  return found;
}

function literal(code: string): string | undefined {
  if (/^-?\d+$/.test(code)) return code;
  if (/^(true|false)$/i.test(code)) return code.toLowerCase() === 'true' ? '1' : '0';
  if (!/^['"]./s.test(code)) return undefined;
  return code.slice(1, -1).replace(code.startsWith("'") ? /\\(['\\])/g : /\\(["\\$])/g, '$1');
}

const HEADINGS = { never: '0', always: '1', navigation: 'navigation', content: 'content' };

/** For each DokuWiki setting that matters here, how to convert it to ours and back. */
export const SHARED_SETTINGS: Readonly<
  Record<string, { read(value: string): SettingsInput; write(settings: Settings, mode: SyntaxMode): string }>
> = {
  title: { read: (title) => ({ title }), write: ({ title }) => title },
  lang: { read: (language) => ({ language }), write: ({ language }) => language.toLowerCase() },
  start: { read: (startPage) => ({ startPage }), write: ({ startPage }) => startPage },
  sidebar: { read: (sidebarPage) => ({ sidebarPage }), write: ({ sidebarPage }) => sidebarPage },
  superuser: {
    read(list) {
      const names = list.split(',').map((name) => name.trim());
      const superusers = names.filter((name) => name && name !== '!!not set!!');
      return superusers.length > 0 ? { superusers } : {};
    },
    write: ({ superusers }) => superusers.join(','),
  },
  defaultgroup: { read: (defaultGroup) => ({ defaultGroup }), write: ({ defaultGroup }) => defaultGroup },
  useheading: {
    read: (value) => ({
      useHeading: Object.entries(HEADINGS).find(([, theirs]) => theirs === value)?.[0] ?? value,
    }),
    write: ({ useHeading }) => HEADINGS[useHeading],
  },
  deaccent: {
    read: (value) => ({ foldAccents: Number(value) > 0 }),
    write: ({ foldAccents }) => String(Number(foldAccents)),
  },
  hidepages: {
    read: (pattern) => ({ hidePages: fromPcre(pattern) }),
    write: ({ hidePages }) => hidePages,
  },
  syntax: {
    read(value) {
      const mode = syntaxModeOf(value);
      if (!mode)
        throw new Error(`it is none of ${SYNTAX_MODES.join(', ')}, so pages are read as DokuWiki's markup`);
      return { syntax: preferredSyntax(mode) };
    },
    write: (_settings, mode) => mode,
  },
  sepchar: { read: (wordSeparator) => ({ wordSeparator }), write: ({ wordSeparator }) => wordSeparator },
  useslash: {
    read: (slashSeparates) => ({ slashSeparates }),
    write: ({ slashSeparates }) => String(Number(slashSeparates)),
  },
};

export function formatPhpSettings(settings: Settings, mode: SyntaxMode): string {
  const values = Object.entries(SHARED_SETTINGS).map(
    ([name, setting]) => [name, setting.write(settings, mode)] as const,
  );
  const line = ([name, value]: readonly [string, string]): string =>
    `$conf['${name}'] = ${/^\d$/.test(value) ? value : `'${value.replace(/['\\]/g, '\\$&')}'`};\n`;
  return `<?php\n${[...values, ['useacl', '1'] as const].map(line).join('')}`;
}
