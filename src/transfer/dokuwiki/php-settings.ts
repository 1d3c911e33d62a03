import type { Settings, SettingsInput } from '../../foundation/settings/settings.js';

const STRING = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`;
const COMMENT = new RegExp(String.raw`(${STRING})|/\*.*?\*/|(?://|#)[^\r\n]*`, 'gs');
const ASSIGNMENT = new RegExp(
  String.raw`\$conf\s*\[\s*['"](\w+)['"]\s*\]\s*=\s*((?:${STRING}|[^;'"])*?)\s*(?:;|\?>)|${STRING}`,
  'gs',
);
const LITERAL = new RegExp(`^(?:${STRING})$`, 's');

/** The `$conf['name'] = value;` lines of a PHP file, which is never run. A value that is no literal is undefined. */
export function parsePhpSettings(source: string): [string, string | undefined][] {
  const code = source.replace(COMMENT, (_match, text: string | undefined) => text ?? ' ');
  return Array.from(code.matchAll(ASSIGNMENT)).flatMap(
    ([, name, value = '']): [string, string | undefined][] => (name ? [[name, literal(value)]] : []),
  );
}

function literal(code: string): string | undefined {
  if (/^-?\d+$/.test(code)) return code;
  if (/^(true|false)$/i.test(code)) return code.toLowerCase() === 'true' ? '1' : '0';
  if (!LITERAL.test(code)) return undefined;
  return code.slice(1, -1).replace(code.startsWith("'") ? /\\(['\\])/g : /\\(["\\$])/g, '$1');
}

const HEADINGS = { never: '0', always: '1', navigation: 'navigation', content: 'content' };

/** For each DokuWiki setting that matters here: ours from its value, and its value from ours. */
export const SHARED_SETTINGS: Readonly<
  Record<string, { read(value: string): SettingsInput; write(settings: Settings): string }>
> = {
  title: { read: (title) => ({ title }), write: ({ title }) => title },
  start: { read: (startPage) => ({ startPage }), write: ({ startPage }) => startPage },
  superuser: {
    read: (list) =>
      list.startsWith('!!') ? {} : { superusers: list.split(',').flatMap((name) => name.trim() || []) },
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
  useslash: {
    read: (slashSeparates) => ({ slashSeparates }),
    write: ({ slashSeparates }) => String(Number(slashSeparates)),
  },
};

export function formatPhpSettings(settings: Settings): string {
  const values = Object.entries(SHARED_SETTINGS).map(
    ([name, setting]) => [name, setting.write(settings)] as const,
  );
  const line = ([name, value]: readonly [string, string]): string =>
    `$conf['${name}'] = ${/^\d$/.test(value) ? value : `'${value.replace(/['\\]/g, '\\$&')}'`};\n`;
  return `<?php\n${[...values, ['useacl', '1'] as const].map(line).join('')}`;
}
