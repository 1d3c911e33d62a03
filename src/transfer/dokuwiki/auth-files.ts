import { isPlainName } from '../../foundation/base/text.js';
import type { IdRules } from '../../foundation/ids/clean-id.js';
import { cleanScope, RULE_LEVELS, type Rule } from '../../identity/access/rule.js';
import type { StoredUser } from '../../identity/auth/user-store.js';
import { decodeOldText, percentDecoded } from './old-text.js';

/** Keeps a web server from showing the file, should it ever be asked for it. */
const GUARD = '# <?php exit()?>\n';

/** A line without its comment. Empty if that is all it was. */
export function withoutComment(line: string): string {
  return line
    .replace(/(?<!\\)#.*/s, '')
    .replace(/^\s*<\?php.*/, '')
    .trim();
}

export function decodeName(written: string): string {
  return decodeOldText(percentDecoded(Buffer.from(written).toString('latin1'))).text;
}

/** `scope subject level`. Undefined for anything else. */
export function parseRuleLine(line: string, idRules: IdRules): Rule | undefined {
  const [written = '', name = '', digits = '', ...surplus] = line.split(/\s+/);
  const decoded = (text: string): string =>
    text
      .split(/(%USER%|%GROUP%)/)
      .map((part, at) => (at % 2 ? part : decodeName(part)))
      .join('');
  const [scope, subject] = [cleanScope(decoded(written), idRules), decoded(name)];
  // A placeholder of some other spelling would be cleaned into an ordinary name, and so protect nothing.
  const hasOddPlaceholder = /([@%])[a-z]{4,}\1/i.test(line.replace(/%(USER|GROUP)%/g, ' '));
  if (!scope || !isPlainName(subject) || !/^\d+$/.test(digits) || surplus.length > 0 || hasOddPlaceholder)
    return undefined;
  return { scope, subject, level: RULE_LEVELS.findLast((level) => level <= Number(digits)) ?? 0 };
}

export function formatRules(rules: readonly Rule[]): string {
  const encoded = (subject: string): string =>
    subject.replace(/^@|%USER%|%GROUP%|([^\da-z\u0080-\uffff])/gi, (match, special: string | undefined) =>
      special ? `%${special.charCodeAt(0).toString(16).padStart(2, '0')}` : match,
    );
  return (
    GUARD + rules.map(({ scope, subject, level }) => `${scope}\t${encoded(subject)}\t${level}\n`).join('')
  );
}

/** `login:hash:name:mail:groups`, where a backslash escapes. Undefined for anything else. */
export function parseUserLine(line: string): StoredUser | undefined {
  const fields = [''];
  // Bounded, because the engine may keep a stack entry for each character that a class repeats over.
  for (const [piece] of line.matchAll(/\\.?|:|[^:\\]{1,10000}/gs)) {
    if (piece === ':') fields.push('');
    else fields.push((fields.pop() ?? '') + piece.replace(/^\\([:#\\])/, '$1'));
  }
  const [login = '', passwordHash = '', name = '', mail = '', groups] = fields;
  if (!isPlainName(login) || groups === undefined || fields.length > 5) return undefined;
  const user = {
    login,
    name: decodeName(name),
    mail,
    groups: groups.split(',').flatMap((group) => group.trim() || []),
  };
  return { user, passwordHash };
}

/** DokuWiki cannot suspend anyone, so the lines of `barred` are comments. */
export function formatUsers(users: readonly StoredUser[], barred: readonly string[] = []): string {
  const lines = users.map(
    ({ user: { login, name, mail, groups }, passwordHash }) =>
      (barred.includes(login) ? '# ' : '') +
      [login, passwordHash, name.replace(/[%+]/g, encodeURIComponent), mail, groups.join(',')]
        .map((field) => field.replace(/[:#\\]/g, '\\$&'))
        .join(':'),
  );
  return GUARD + lines.map((line) => `${line}\n`).join('');
}
