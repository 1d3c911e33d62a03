import assert from 'node:assert/strict';
import { HiddenPages } from '../../src/content/pages/hidden-pages.js';
import { parseUserLine } from '../../src/transfer/dokuwiki/auth-files.js';
import { fromPcre } from '../../src/transfer/dokuwiki/pcre.js';
import { parsePhpSettings } from '../../src/transfer/dokuwiki/php-settings.js';

// At this length, a parser that is quadratic does not finish, and one that recurses overflows its stack.
const LONG = 1_000_000;

describe("reading an installation's files", () => {
  it('finds a setting before and after a long run of openers that never close', () => {
    for (const unit of [";\\'", ';\\"', './*', '$conf[a]', ' ']) {
      const source = `<?php $conf['title'] = 7; ${unit.repeat(LONG / 4)}; $conf["start"] = -1 ?>`;
      assert.deepEqual(parsePhpSettings(source)[0], ['title', '7'], unit);
      if (!unit.includes('"')) assert.deepEqual(parsePhpSettings(source)[1], ['start', '-1'], unit);
    }
  });

  it('reads a very long value', () => {
    const value = "it's ".repeat(2 * LONG);
    assert.deepEqual(parsePhpSettings(`$conf['title'] = '${value.replaceAll("'", "\\'")}';`), [
      ['title', value],
    ]);
  });

  it('takes neither a comparison, a comment nor a string for an assignment', () => {
    const source = `if ($conf['a'] == 1) $conf['b'] = TRUE; /* $conf['c'] = 1; */ # $conf['d'] = 1;
      $x = "$conf['e'] = 1;"; $conf['f'] = 'a' . 'b'; $conf['g'] = '#;//';`;
    assert.deepEqual(parsePhpSettings(source), [
      ['b', '1'],
      ['f', undefined],
      ['g', '#;//'],
    ]);
  });

  it("hides the pages that a pattern of PHP's hides", () => {
    for (const [pattern, hidden, shown] of [
      [String.raw`^\:\p{L}\-x$`, 'я-x', '1-x'],
      [String.raw`^:\pL\P{L}$`, 'é1', 'éé'],
      [String.raw`^:\p{Han}+\z`, '中文', 'ab'],
      [String.raw`^:[\w\-]+\.\d$`, 'я-я.٣', 'я:я.1'],
      [String.raw`\bтайна\b`, 'a:тайна', 'a:тайнаx'],
      ['(?i)^:[[:alpha:]_]+$', 'я_a', 'я1'],
      ['^:[^]a]$', 'b', 'a'],
    ]) {
      const pages = new HiddenPages(fromPcre(pattern));
      assert.deepEqual([pages.has(hidden), pages.has(shown)], [true, false], pattern);
    }
    for (const pattern of [String.raw`\Qa.b\E`, String.raw`\x{44f}`, 'a++', '[[:^alpha:]]', String.raw`[\W]`])
      assert.throws(() => fromPcre(pattern), pattern);
  });

  it("reads a user's line that is long and ends in a backslash", () => {
    const { user } = parseUserLine(`kim:hash:K\\:im:kim@example.org:${'g'.repeat(10 * LONG)}\\`);
    assert.deepEqual([user.name, user.groups[0].length], ['K:im', 10 * LONG + 1]);
  });
});
