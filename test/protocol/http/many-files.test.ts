import assert from 'node:assert/strict';
import { useWiki } from '../../support/wiki.js';

describe('a form of files in which two names give one id', () => {
  const site = useWiki();

  it('is refused with both names, and nothing of it is stored', async () => {
    for (const twin of ['Report.txt', 'report.txt', ':_report.txt']) {
      const body = new FormData();
      for (const name of ['other.txt', twin, 'report.txt']) body.append(name, new Blob([name]));
      const reply = await site.admin.fetch('/media', { method: 'PUT', body });
      assert.equal(reply.status, 400);
      const { message } = (await reply.json()).error;
      assert.ok(message.includes(`"${twin}" and "report.txt" would both be report.txt`), message);
    }
    assert.deepEqual(await site.admin.call('core.listMedia'), []);
  });
});
