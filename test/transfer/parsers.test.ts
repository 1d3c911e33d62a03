import assert from 'node:assert/strict';
import { parseUserLine } from '../../src/transfer/dokuwiki/auth-files.js';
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

  it("reads a user's line that is long and ends in a backslash", () => {
    const { user } = parseUserLine(`kim:hash:K\\:im:kim@example.org:${'g'.repeat(10 * LONG)}\\`);
    assert.deepEqual([user.name, user.groups[0].length], ['K:im', 10 * LONG + 1]);
  });
});
