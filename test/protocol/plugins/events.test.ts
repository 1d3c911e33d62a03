import assert from 'node:assert/strict';
import { png } from '../../support/files.js';
import { startWiki } from '../../support/wiki.js';

const withPlugin = (setup) => startWiki({}, { plugins: [{ name: 'watcher', setup }] });

describe("a plugin's handlers", () => {
  it('get a warning for a near miss of an event, and none for an event of their own', async () => {
    const names = [
      'COMMON_WIKI_PAGE_SAVE',
      'action_on_auth',
      'MEDIA_UPLOAD_FINISHED',
      'WATCHER_RAN',
      'AUTH_ACL_CHECK',
    ];
    const site = await withPlugin(({ on }) => names.forEach((name) => on(name, 'AFTER', () => undefined)));
    assert.deepEqual(
      site.logs.flatMap((line) => /"level":40.*"watcher".*did you mean (\w+)/.exec(line)?.[1] ?? []),
      ['COMMON_WIKIPAGE_SAVE', 'ACTION_ON_AUTH', 'MEDIA_UPLOAD_FINISH'],
    );
  });

  it('see a file that moves as a deletion and an upload, and can veto either', async () => {
    const heard = [];
    const site = await withPlugin(({ on }) => {
      for (const name of ['MEDIA_DELETE_FILE', 'MEDIA_UPLOAD_FINISH']) {
        on(
          name,
          'BEFORE',
          (event) => event.data.id === `${name.toLowerCase()}.png` && event.preventDefault(),
        );
        on(name, 'AFTER', ({ data }) => heard.push([data.id, data.size, data.movedFrom, data.movedTo]));
      }
    });
    for (const id of ['media_delete_file.png', 'a.png']) await site.admin.upload(id, png('x'));
    heard.length = 0;
    await assert.rejects(site.admin.call('wiki.moveMedia', 'media_delete_file.png', 'b.png'), { code: 136 });
    await assert.rejects(site.admin.call('wiki.moveMedia', 'a.png', 'media_upload_finish.png'), {
      code: 136,
    });
    await site.admin.call('wiki.moveMedia', 'a.png', 'b.png');
    assert.deepEqual(heard, [
      ['a.png', 9, undefined, 'b.png'],
      ['b.png', 9, 'a.png', undefined],
    ]);
  });
});
