import assert from 'node:assert/strict';
import { startMailServer } from '../support/mail-server.js';
import { WAYS, working } from '../support/reader-tasks.js';
import { useReader } from '../support/reader.js';
import { useWiki } from '../support/wiki.js';

for (const way of WAYS)
  describe(`accounts and administration ${way.name}`, () => {
    let box, ann;
    const site = useWiki(async () => (box = await startMailServer()).settings);
    const open = working(way, useReader(site));
    const row = (page, text) => page.getByRole('main').locator('tr', { hasText: text }).first();
    beforeEach(async () => (ann = await site.user('ann')));

    it('loads these screens on first use', async () => {
      const page = await open('');
      const scripts = () =>
        page.evaluate(
          () =>
            performance.getEntriesByType('resource').filter(({ name }) => name.includes('/screen-')).length,
        );
      await page.heading('Welcome');
      assert.equal(await scripts(), 0);
      await page.goTo('Administration');
      await page.heading('Administration');
      assert.equal(await scripts(), 1);
      const other = await open('?do=admin', { login: 'ann' });
      await other.shows('This is for administrators.');
    });

    it('changes a profile and a password, and ends a session', async () => {
      const page = await open('', { login: 'ann' });
      await page.goTo('Your account');
      await page.enter('Name', 'Ann <Lee>');
      await page.press('Save');
      await page.shows('Your profile is saved.');
      assert.equal((await ann.call('core.whoAmI')).name, 'Ann <Lee>');
      for (const [label, text] of [
        ['Current password', 'ann-secret'],
        ['New password', 'a longer one'],
        ['New password again', 'a typo'],
      ])
        await page.enter(label, text);
      await page.press('Change the password');
      await page.shows('The two new passwords differ.');
      await page.isSound();
      await page.enter('New password again', 'a longer one');
      await page.press('Change the password');
      await page.shows('Your password is changed');

      const reply = await site.anonymous.json(['ann', 'a longer one'], '/jsonrpc/core.login');
      const elsewhere = site.with({ Cookie: reply.headers['set-cookie'][0].split(';')[0] });
      assert.equal((await elsewhere.call('core.whoAmI')).login, 'ann');
      await page.follow('Sessions');
      await page.shows('this one');
      await page.isSound();
      await page.press('End: 127.0.0.1');
      await page.shows('The session has ended.');
      await assert.rejects(elsewhere.call('core.whoAmI'), /session has ended/);
    });

    it('makes and revokes a token, and revokes an application', async () => {
      await site.oauth('ann');
      const page = await open('?do=profile&page=tokens', { login: 'ann' });
      await page.enter('What it is for', 'Backup');
      await page.press('Create the token');
      const script = site.with({
        Authorization: `Bearer ${await page.getByLabel('This is your token').inputValue()}`,
      });
      assert.equal((await script.call('core.whoAmI')).login, 'ann');
      await assert.rejects(script.call('wiki.putPage', 'a', 'b'), /scope/);
      await page.isSound();
      await page.answer('Revoke: Backup', true);
      await page.shows('You have no tokens.');
      await assert.rejects(script.call('core.whoAmI'));

      await page.follow('Applications');
      await page.answer(await page.getByRole('button', { name: /^Revoke/ }).getAttribute('aria-label'), true);
      await page.shows('You have allowed none.');
    });

    it('subscribes from a page, and unsubscribes', async () => {
      const page = await open('?id=team:plan', { login: 'ann' });
      await page.unfold('More');
      await page.follow('Subscribe');
      await page.choose('Once a day');
      await page.press('Subscribe');
      await row(page, 'Once a day').waitFor();
      assert.deepEqual(await ann.call('wiki.listSubscriptions'), [{ target: 'team:plan', style: 'digest' }]);
      await page.isSound();
      await page.press('Unsubscribe: team:plan');
      await page.shows('You have none.');
    });

    it('invites someone, who chooses a password and signs in, and suspends them', async () => {
      const page = await open('?do=admin');
      await page.unfold('Invite someone');
      for (const [label, text] of [
        ['User name', 'bob'],
        ['Full name', 'Bob'],
        ['Mail address', 'bob@example.org'],
        ['Groups', 'user, @board'],
      ])
        await page.enter(label, text);
      await page.press('Add and invite');
      await page.shows('on its way by mail');
      await row(page, 'user, board').waitFor();
      await page.isSound();

      const [link] = /\/auth\/password\S+/.exec((await box.next('bob')).text);
      const bob = await open(link, { login: '' });
      for (const field of await bob.locator('[type=password]').all()) await field.fill('bob-secret');
      await bob.keyboard.press('Enter');
      await bob.getByRole('link').first().click();
      await bob.signIn('bob');
      await bob.heading('Welcome');

      await page.follow('bob');
      await page.press('Suspend');
      await page.shows('bob is suspended.');
      await page.isSound();
      await bob.heading('Sign in to go on');
      await page.press('Resume');
      await page.shows('bob can sign in again.');
      await page.press('Reset the password');
      await page.shows('on its way by mail');
      await page.answer('Remove', true);
      await page.shows('bob is removed.');
    });

    it('sets a group and a rule, says who can read a page and why, and logs it', async () => {
      await site.user('bob');
      await site.rules('board:* @user 0');
      const page = await open('?do=admin&page=groups');
      await page.enter('User name', 'ann');
      await page.enter('Group, old or new', 'board');
      await page.press('Add to the group');
      await page.heading('Members of board');
      await page.isSound();
      await page.follow('Rules');
      await page.enter('Scope', 'board:');
      await page.enter('Who', '@board');
      await page.press('Set the rule');
      await row(page, 'board:*@boardRead').waitFor();
      await page.enter('Scope', 'board:*');
      await page.enter('Who', 'иван');
      await page.press('Set the rule');
      await page.shows(/with a warning: .*иван/);
      await page.isSound();

      await page.goto(`${site.url}/ui/?id=board:pay`);
      await page.unfold('More');
      await page.follow('Who can read this');
      await row(page, /ann.*ReadThe rule for @board on board:\*/).waitFor();
      await row(page, /bob.*NothingThe rule for @user on board:\*/).waitFor();
      await page.isSound();

      await page.follow('Audit log');
      await page.enter('Done to', 'ann');
      await page.press('Filter');
      await row(page, /admin.*user.update ann.*groups: user → .*board/).waitFor();
      await page.getByText('acl.set').first().waitFor({ state: 'hidden' });
      await page.isSound();
    });

    it('adds and removes a webhook', async () => {
      const url = `${site.url}/nowhere`;
      const page = await open('?do=admin&page=webhooks');
      await page.enter('URL', url);
      await page.press('Add the webhook');
      assert.match(await page.getByLabel('this secret').inputValue(), /^whsec_/);
      await row(page, 'Up to date').waitFor();
      await page.isSound();
      await page.answer(`Remove: ${url}`, true);
      await page.shows('There are no webhooks.');
    });
  });
