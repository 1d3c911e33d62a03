import { idPattern } from '../../foundation/ids/id-pattern.js';

const WORD = String.raw`\p{L}\p{N}_`;

/** The contents of a character class for each escape. DokuWiki's match every script, and JavaScript's only ASCII. */
const CLASSES: Readonly<Record<string, string>> = {
  '\\w': WORD,
  '\\d': String.raw`\p{Nd}`,
  '\\D': String.raw`\P{Nd}`,
  '[:word:]': WORD,
  '[:alnum:]': String.raw`\p{L}\p{N}`,
  '[:alpha:]': String.raw`\p{L}`,
  '[:digit:]': String.raw`\p{Nd}`,
  '[:lower:]': String.raw`\p{Ll}`,
  '[:upper:]': String.raw`\p{Lu}`,
};

const OUTSIDE_BRACKETS: Readonly<Record<string, string>> = {
  '\\A': '^',
  '\\z': '$',
  '\\Z': '$',
  '(?i)': '',
  '\\W': `[^${WORD}]`,
  '\\b': `(?:(?<=[${WORD}])(?![${WORD}])|(?<![${WORD}])(?=[${WORD}]))`,
};

const TOKEN = /\\[pP](?:\{[^}]*\}|.)|\\x[\da-fA-F]{2}|\\.|\(\?i\)|\[:\^?\w+:\]|\[\^?\]?|./gsu;

/** Translates a PCRE pattern. Throws if it would be invalid in JavaScript, or mean something else. */
export function fromPcre(pattern: string): string {
  let isInBrackets = false;
  const translated = pattern.replace(TOKEN, (token) => {
    const members = CLASSES[token];
    if (members) return isInBrackets ? members : `[${members}]`;
    if (token.startsWith('\\'))
      return (isInBrackets ? undefined : OUTSIDE_BRACKETS[token]) ?? fromEscape(token, isInBrackets);
    if (token.startsWith('[:') || (isInBrackets && /^\[.*\]$/.test(token))) throw unknown(token);
    if (isInBrackets) {
      isInBrackets = token !== ']';
      return token;
    }
    isInBrackets = token.startsWith('[');
    // A closing bracket that comes first is a member.
    return OUTSIDE_BRACKETS[token] ?? token.replace(']', '\\]');
  });
  idPattern(translated);
  return translated;
}

function fromEscape(token: string, isInBrackets: boolean): string {
  const [, letter, name] = /^\\([pP])\{?(.+?)\}?$/.exec(token) ?? [];
  if (name) return `\\${letter}{${/^[A-Z][a-z_]{2,}$/.test(name) && name !== 'Any' ? 'Script=' : ''}${name}}`;
  if (/^\\(?:[sS1-9$^\\.*+?()[\]{}|/]|x..)$/.test(token) || (isInBrackets && token === '\\-')) return token;
  if (/^\\[a-z\d]/i.test(token)) throw unknown(token);
  // Beside \p{…}, JavaScript refuses an escape that is not needed.
  return token.slice(1);
}

function unknown(token: string): Error {
  return new Error(`JavaScript has nothing like its ${token}`);
}
