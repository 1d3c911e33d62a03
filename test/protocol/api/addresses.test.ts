import assert from 'node:assert/strict';
import { isSafe } from '../../../src/protocol/api/method.js';
import { BUILT_IN_METHODS } from '../../../src/server/built-in-api.js';
import { png } from '../../support/files.js';
import { toolCall } from '../../support/mcp.js';
import { argumentsFor } from '../../support/sweep.js';
import { useWiki } from '../../support/wiki.js';

const ADDRESS = '203.0.113.77';

describe("an editor's IP address", () => {
  const site = useWiki({ trustedProxies: 'loopback' });
  beforeEach(async () => {
    await site.rules('* @ALL 8');
    const editor = site.with({ 'X-Forwarded-For': ADDRESS });
    await editor.call('wiki.putPage', 'ns:page', '====== Heading ======\n{{tag>zebra}}');
    await editor.call('wiki.putPage', 'ns:lists', '{{page>page&user&date}} {{topic>zebra&user}}');
    await editor.upload('ns:page.png', png('a'));
    await editor.call('core.lockPages', ['ns:page']);
  });

  /** The names of the methods, tools and routes whose answer holds the address. */
  async function telling(caller) {
    const answers = {};
    for (const method of BUILT_IN_METHODS.filter(isSafe)) {
      const params = {
        ...argumentsFor(method, 'ns:page', { revisions: {} }),
        ...('rev' in method.params && { rev: 0 }),
        ...('author' in method.params && { author: true }),
      };
      answers[method.name] = (await caller.json(params, `/jsonrpc/${method.name}`)).text;
    }
    answers.locked = (await caller.json(['ns:page', 'text'], '/jsonrpc/wiki.putPage')).text;
    for (const [tool, args] of [
      ['get_history', { id: 'ns:page' }],
      ['read_page', { id: 'ns:page' }],
      ['recent_changes', {}],
      ['list_files', { namespace: 'ns' }],
    ])
      answers[tool] = (await caller.json(toolCall(tool, args), '/mcp')).text;
    for (const path of ['/feed.php', '/pages/ns:page', '/pages/ns:lists'])
      answers[path] = await (await caller.fetch(path)).text();
    return Object.keys(answers)
      .filter((name) => answers[name].includes(ADDRESS))
      .sort();
  }

  it('is given to administrators', async () => {
    assert.deepEqual(await telling(site.admin), [
      'core.getMediaHistory',
      'core.getMediaInfo',
      'core.getPageHistory',
      'core.getPageInfo',
      'core.getRecentMediaChanges',
      'core.getRecentPageChanges',
      'wiki.getPageInfo',
      'wiki.getPageInfoVersion',
      'wiki.getPageVersions',
    ]);
  });

  it("is given to nobody else, nor to an administrator's token without the admin scope", async () => {
    for (const caller of [site.anonymous, await site.user('kim'), await site.bearer()]) {
      assert.deepEqual(await telling(caller), []);
      const [{ ip, author }] = await caller.call('core.getPageHistory', 'ns:page');
      assert.deepEqual([ip, author, (await caller.call('wiki.getPageInfo', 'ns:page')).author], ['', '', '']);
    }
  });
});
