import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { BuiltinBackend } from '../../../src/identity/auth/backends/builtin.js';
import { PasswordHasher, schemeOf, SCHEMES } from '../../../src/identity/auth/passwords/password-hasher.js';
import { UserStore } from '../../../src/identity/auth/user-store.js';
import { useWiki } from '../../support/wiki.js';

const PASSWORD = 'naïve-пароль';

// Made by other programs: PHP's crypt() and password_hash(), `openssl passwd`, MariaDB's own functions,
// and from $P$ on, DokuWiki 2022.
const FOREIGN = [
  '$1$abcdefgh$uK77rs6WV9OgeEK1JTTDE.',
  'abfzVKygm2sAQ',
  '$5$rounds=1200$salty$laVFlDVdOY/SQwAwiwELc8Hgg6oCn5r/PYaxaaxRuh2',
  '$6$0123456789abcdef$KKF9MHbduShX0S3o/Rbm0sVVN7QQlh9hK7UorRl3No4YZlEiGToiZ7oa4eX4CLRGcmRbdBgaaXsRzQYGzpMcg1',
  '$2y$04$7fNUIHRZBA6vh/ZrjsQIwOIubycJuzD.xCy.Pe8PUd2zuIAqmp/f6',
  '$argon2i$v=19$m=64,t=1,p=1$aC55VXZkUERMU1dpUDlUag$ucrcYJwd7RgcyIdEHmhSJzHu8OjVKPJHGZSaBllXsx8',
  '$apr1$od795l7D$uPGOQUu8h5HtJssT1ZPxC.',
  '*666307D015472DC140EEF990BC4E83EA710A70D7',
  '78cddb7d3e51c590',
  '$P$6Gmh7BHTQ1tT6JP3a9/JuU4cmUL6Sr.',
  '$H$6V86LifVLQrxXr6QKtz8TerW6GnNq51',
  '{SSHA}GCQNfyI9arMnog28g3d+NeaVsI54SkNn',
  '{SMD5}uvZK0eQfI0aSVdpGJ7CKBGJqc1NCZmVm',
  ':B:Gn6UuT0B:249659b2692ae600579f25c74b6035f2',
  'sha1$2Znm0$240335e56a06e2ed76792cd12969e388e29aabb6',
  '78cddb7d1a533000',
];

describe('password hashes', () => {
  const hasher = new PasswordHasher();
  const site = useWiki();

  it("verifies other programs' hashes", async () => {
    for (const hash of FOREIGN)
      assert.deepEqual(
        [await hasher.verify(hash, PASSWORD), await hasher.verify(hash, 'other')],
        [true, false],
        hash,
      );
  });

  it("leaves blanks out of MySQL's old hash, and follows DokuWiki's overflow in a long one", async () => {
    const hashes = { 'a b': '077ba8cb491e16c5', 'a much longer pass phrase with blanks': '2d6b0b4041953000' };
    for (const [password, hash] of Object.entries(hashes))
      assert.equal(await hasher.verify(hash, password), true, hash);
  });

  it('pays for a strong hash before it refuses an unknown user or a weak hash', async () => {
    const strong = await hasher.hash(PASSWORD);
    const paidFor = [];
    const counting = new (class extends PasswordHasher {
      hash = async (password) => paidFor.push(password);
    })();
    for (const [name, stored] of Object.entries({ unknown: undefined, weak: FOREIGN[0], strong }))
      await counting.verify(stored, name);
    assert.deepEqual(paidFor, ['unknown', 'weak']);
  });

  it('recognises and verifies what each scheme writes', async () => {
    for (const [name, scheme] of SCHEMES) {
      const hash = await hasher.hash(PASSWORD, scheme);
      assert.equal(schemeOf(hash), scheme, name);
      assert.deepEqual(
        [await hasher.verify(hash, PASSWORD), await hasher.verify(hash, 'other')],
        [true, false],
        name,
      );
    }
  });

  it('matches no password to a damaged or empty hash', async () => {
    for (const hash of ['', '*', '$2y$10$short', '$argon2id$v=19$', '$6$rounds=x$', PASSWORD])
      assert.equal(await hasher.verify(hash, PASSWORD), false, hash);
  });

  it('replaces a weak hash at the next sign-in', async () => {
    await site.user('old');
    const row = () => site.wiki.database.writer('users').where({ login: 'old' });
    await row().update({ password_hash: FOREIGN[0] });
    for (const round of [1, 2])
      assert.equal((await site.as('old', PASSWORD).call('core.whoAmI')).login, 'old', `round ${round}`);
    assert.match((await row().first()).password_hash, /^\$argon2id\$/);
  });

  it('does not bring back a password that was changed while its hash was being replaced', async () => {
    await site.user('old');
    await site.wiki.database.writer('users').where({ login: 'old' }).update({ password_hash: FOREIGN[0] });
    const overtaken = new (class extends PasswordHasher {
      async hash(password) {
        await site.admin.call('auth.updateUser', 'old', { password: 'a new one' });
        return super.hash(password);
      }
    })();
    await new BuiltinBackend(new UserStore(site.wiki.database), overtaken).checkPassword('old', PASSWORD);
    assert.deepEqual(
      [await site.as('old', PASSWORD).who(), await site.as('old', 'a new one').who()],
      [401, 'old'],
    );
  });

  // A file of {scheme, password, hash} lines, such as a real installation's, can be checked as well.
  const samples = process.env.WIKIWIRE_TEST_HASHES;
  if (samples && existsSync(samples)) {
    it('verifies every sample hash', async () => {
      for (const { scheme, password, hash } of readFileSync(samples, 'utf8')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line))) {
        assert.equal(schemeOf(hash), SCHEMES.get(scheme), scheme);
        assert.deepEqual(
          [await hasher.verify(hash, password), await hasher.verify(hash, `x${password}`)],
          [true, false],
          scheme,
        );
      }
    });
  }
});
