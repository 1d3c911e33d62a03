import assert from 'node:assert/strict';
import { python } from '../support/programs.js';
import { useWiki } from '../support/wiki.js';

describe("Python's oauthlib", () => {
  const site = useWiki();

  it('signs a call that works once, and only with its own body', async () => {
    const credentials = await site.oauth('admin', ['write']);
    const replies = await python('signed_call.py', { ...credentials, url: `${site.url}/xmlrpc` });
    assert.deepEqual(replies, [200, [401, 'nonce_used'], [401, 'signature_invalid']]);
    assert.equal(await site.admin.call('wiki.getPage', 'signed'), 'signé');
  });
});
