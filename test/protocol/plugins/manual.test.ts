import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { folderWith } from '../../support/files.js';
import { inRepository } from '../../support/programs.js';
import { startReceiver } from '../../support/receiver.js';
import { eventually } from '../../support/waiting.js';
import { startWiki } from '../../support/wiki.js';

describe('the plugins in docs/plugins.md', () => {
  async function startWith(name, options = undefined, settings = {}) {
    const manual = await readFile(inRepository('docs/plugins.md'), 'utf8');
    const examples = Array.from(manual.matchAll(/```js\n(.*?)```/gs), ([, code]) => code);
    const folder = await folderWith({
      'plugin.mjs': examples.find((code) => code.includes(`export default {\n  name: '${name}'`)),
    });
    return startWiki({ plugins: [`${folder}/plugin.mjs`], pluginOptions: { [name]: options }, ...settings });
  }

  it('add a method', async () => {
    const site = await startWith('words');
    await site.pages({ p: 'one two\nthree' });
    assert.equal(await site.admin.xml('plugin.words.count', 'p'), 3);
  });

  it('add a route', async () => {
    const site = await startWith('source');
    await site.pages({ 'team:plan': '**Ship** it' });
    assert.equal(await (await site.admin.fetch('/plugin/source/text/team:plan')).text(), '**Ship** it');
  });

  it('add a job', async () => {
    const monitor = await startReceiver();
    await startWith('pulse', { url: `${monitor.url}/alive` });
    assert.equal((await eventually(() => monitor.requests[0])).path, '/alive');
  });

  it('sign in the user whom a proxy names, and nobody else', async () => {
    const secret = 'known-only-to-the-proxy';
    const site = await startWith('gate', { secret, staff: ['ann'] }, { signInBackend: 'gate' });
    const enter = (headers) => site.with(headers).fetch('/plugin/gate/enter');
    const { headers } = await enter({ 'X-Gate-Secret': secret, 'X-Gate-User': 'ann' });
    assert.equal(await site.with({ Cookie: headers.getSetCookie()[0] }).who(), 'ann');
    for (const refused of [
      { 'X-Gate-User': 'ann' },
      { 'X-Gate-Secret': 'wrong', 'X-Gate-User': 'ann' },
      { 'X-Gate-Secret': secret, 'X-Gate-User': 'eve' },
      { 'X-Gate-Secret': secret },
    ])
      assert.equal((await enter(refused)).status, 401);
  });

  it('add a markup rule', async () => {
    const site = await startWith('rooms');
    assert.match(await site.admin.call('wiki.preview', 'p', '++<B12>++'), /<span class="room">&lt;B12&gt;</);
  });
});
