import assert from 'node:assert/strict';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { folderWith } from '../support/files.js';
import { inRepository, PYTHON, python, run } from '../support/programs.js';
import { ADMIN_PASSWORD, startWiki, useWiki } from '../support/wiki.js';

describe('Python', () => {
  const site = useWiki();

  it('signs a call with oauthlib that works once, and only with its own body', async () => {
    const replies = await python('signed_call.py', {
      ...(await site.oauth('admin', ['write'])),
      url: `${site.url}/xmlrpc`,
    });
    assert.deepEqual(replies, [200, [401, 'nonce_used'], [401, 'signature_invalid']]);
    assert.equal(await site.admin.call('wiki.getPage', 'signed'), 'signé');
  });

  it('gets a 30 MB attachment back as it was sent', async () => {
    assert.equal(
      await python('large_file.py', `${site.url.replace('//', `//admin:${ADMIN_PASSWORD}@`)}/xmlrpc`),
      true,
    );
  });

  it(`edits with the example script, which merges, and keeps the text of a conflict`, async () => {
    const { token } = await site.bearer();
    /** Replaces the first line, while someone else saves `theirs`. */
    async function edit(theirs) {
      const save = `curl -sf -H 'Authorization: Bearer ${token}' --json '${JSON.stringify(['notes', theirs])}' ${site.url}/jsonrpc/wiki.putPage`;
      const folder = await folderWith({ 'editor.sh': `${save} >/dev/null && sed -i '1s/$/ é/' "$1"` });
      const env = {
        ...process.env,
        WIKIWIRE_TOKEN: token,
        EDITOR: `sh ${folder}/editor.sh`,
        TMPDIR: folder,
      };
      return run(PYTHON, ['-I', '-S', inRepository('clients/examples/edit.py'), site.url, 'notes'], { env });
    }
    await site.pages({ notes: 'one\ntwo' });
    assert.match((await edit('one\ntheirs')).stdout, /merged/);
    assert.equal(await site.admin.call('wiki.getPage', 'notes'), 'one é\ntheirs');
    const { code, stderr } = await edit('clash\ntheirs').catch((error) => error);
    assert.deepEqual([code, await readFile(/kept in (.*)/.exec(stderr)[1], 'utf8')], [2, 'one é é\ntheirs']);
  });

  it('accepts and refuses a password with the PAM helper, through a service of its own', async () => {
    // pam_exec hands the password to a script, so that the test needs no system account.
    const folder = await folderWith({ 'check.sh': `[ "$PAM_USER:$(tr -d '\\0')" = 'kim:pâss word' ]` });
    const service = `wikiwire-test-${process.pid}`;
    await writeFile(
      `/etc/pam.d/${service}`,
      `auth required pam_exec.so expose_authtok quiet /bin/sh ${folder}/check.sh\naccount required pam_permit.so\n`,
    );
    try {
      const other = await startWiki({
        signInBackend: 'external',
        externalAuthCommand: [PYTHON, inRepository('examples/pam_check.py'), service],
      });
      await other.user('kim');
      assert.equal((await other.as('kim', 'pâss word').call('core.whoAmI')).login, 'kim');
      await assert.rejects(other.as('kim', 'other').call('core.whoAmI'), { status: 401 });
      await other.stop();
    } finally {
      await rm(`/etc/pam.d/${service}`);
    }
  });
});
