import assert from 'node:assert/strict';
import { png } from '../../support/files.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const BROWSER = { Accept: 'text/html,application/xhtml+xml,*/*;q=0.8' };
const TEXT =
  '====== Plan <b> ======\nThe **zebra** crosses. {{:team:a.png}} [[team:other]]\n<code sh a.sh>ls</code>';

async function open(caller, path, headers = BROWSER) {
  const reply = await caller.fetch(path, { headers });
  return {
    status: reply.status,
    to: reply.headers.get('location'),
    headers: reply.headers,
    text: await reply.text(),
  };
}

describe("DokuWiki's addresses", () => {
  const site = useWiki({ title: 'Team' });
  beforeEach(async () => {
    await site.pages({ 'team:plan': TEXT, 'docs:guide': 'Guide', 'media:kit': 'Kit' });
    await site.admin.upload('team:a.png', png('a'));
  });

  it('lead a browser to the same thing in the reader', async () => {
    const expected = {
      '/team/plan': '?id=team:plan',
      '/team:plan': '?id=team:plan',
      '/team/': '?id=team:',
      '/docs/guide': '?id=docs:guide',
      '/caf%C3%A9?do=revisions': '?do=revisions&id=caf%C3%A9',
      '/team/plan?do=diff&rev2%5B0%5D=20&rev2%5B1%5D=10&difftype=sidebyside':
        '?do=diff&id=team:plan&rev=10&to=20',
      '/team/plan?do[diff]=Show&rev2[]=current&rev2[]=10': '?id=team:plan&do=diff&rev=10',
      '/team/plan?at=2020-01-01': '?at=2020-01-01&id=team:plan',
      '/team/plan?s[]=zebra&s[]=cross': '?id=team:plan&s=zebra+cross',
      '/start?do=search&q=zebra': '?do=search&q=zebra&id=start',
      '/start?idx=team': '?idx=team&id=start',
      '/_detail/team/a.png?id=team:plan': '?do=media&image=team:a.png',
      '/lib/exe/detail.php?media=team:a.png': '?do=media&image=team:a.png',
    };
    for (const [path, query] of Object.entries(expected))
      assert.equal((await open(site.anonymous, path)).to, `/ui/${query}`, path);
  });

  it('give files and exports in place, under the rules', async () => {
    const file = png('a').toString();
    const expected = {
      '/_media/team/a.png': file,
      '/_media/team:a.png?cache=nocache': file,
      '/_detail/team/a.png': file,
      '/lib/exe/fetch.php/team/a.png': file,
      '/_export/raw/team/plan': TEXT,
      '/team/plan?do=export_raw': TEXT,
      '/doku.php?id=team:plan&do=export_raw': TEXT,
      '/doku.php/team:plan?do=export_raw': TEXT,
      '/_export/code/team/plan?codeblock=0': 'ls\n',
      '/_export/xhtmlbody/team/plan': await site.admin.call('wiki.getPageHTML', 'team:plan'),
    };
    const stranger = await site.user('ann');
    await site.rules('team:* @user 0');
    for (const [path, text] of Object.entries(expected)) {
      assert.equal((await open(site.admin, path, {})).text, text, path);
      assert.equal((await open(site.anonymous, path, {})).status, 401, path);
      assert.equal((await open(stranger, path, {})).status, 403, path);
    }
  });

  it("come after the wiki's own routes", async () => {
    await site.pages({ healthz: 'A page', docs: 'A page' });
    for (const path of ['/healthz', '/docs', '/openapi.yaml'])
      assert.equal((await open(site.admin, path)).status, 200, path);
    assert.equal((await open(site.admin, '/jsonrpc')).to, null);
  });

  it('tell a stranger nothing about a private page, and move a public one for good', async () => {
    for (const headers of [BROWSER, {}]) {
      const [there, notThere] = [
        await open(site.anonymous, '/team/plan', headers),
        await open(site.anonymous, '/team/none', headers),
      ];
      assert.deepEqual(
        [there.status, there.to?.replace('plan', 'none')],
        [notThere.status, notThere.to ?? undefined],
      );
    }
    await site.rules('team:* @ALL 1');
    for (const headers of [BROWSER, {}])
      assert.equal((await open(site.anonymous, '/team/plan', headers)).status, 301);
    assert.equal((await open(site.anonymous, '/team/none', {})).status, 404);
  });

  it('never lead to another host', async () => {
    for (const path of ['//example.org/', '/%5Cexample.org', '/a?id=//example.org', '/doku.php//example.org'])
      assert.match((await open(site.anonymous, path)).to, /^\/ui\/\?id=/, path);
  });

  it('end in a page for a browser, and in JSON for a program', async () => {
    for (const [path, words] of [
      ['/lib/tpl/old.css', 'This address does not exist'],
      ['/_media/team/%3Cb%3Egone.png', 'history'],
    ]) {
      const { status, headers, text } = await open(site.admin, path);
      assert.deepEqual([status, headers.get('content-type')], [404, 'text/html; charset=utf-8']);
      assert.ok(text.includes(words) && !text.includes('<b>'), text);
      assert.ok(JSON.parse((await open(site.admin, path, {})).text).error.message);
    }
  });
});

describe('search engines', () => {
  const site = useWiki({ title: 'Team', hidePages: '^:team:draft' });
  beforeEach(() =>
    site.pages({
      'team:plan': TEXT,
      'team:draft': 'Draft',
      'board:pay': '====== Salaries ======',
      'team:all': '{{page>board:pay}}',
    }),
  );

  it('get nothing of a private wiki', async () => {
    assert.equal((await open(site.anonymous, '/robots.txt')).text, 'User-agent: *\nDisallow: /\n');
    assert.doesNotMatch((await open(site.admin, '/sitemap.xml')).text, /<url>/);
    const pages = await Promise.all(
      ['team:plan', 'team:none'].map((id) => open(site.admin, `/ui/?id=${id}`)),
    );
    assert.deepEqual(
      pages.map(({ status }) => status),
      [200, 200],
    );
    assert.equal(pages[0].text, pages[1].text);
  });

  it('get a public page in the first response, as a stranger sees it', async () => {
    await site.rules('team:* @ALL 1');
    const { text } = await open(site.anonymous, '/ui/?id=Team:Plan');
    assert.ok(text.includes('<title>Plan &lt;b&gt; · Team</title>'));
    assert.ok(text.includes(`<link rel="canonical" href="${site.url}/ui/?id=team:plan" />`));
    assert.match(text, /<meta name="description" content="The zebra crosses/);
    assert.match(
      text,
      /<article id="Static"[^>]* lang="en".*<strong>zebra<\/strong>.*href="\.\/\?id=team:other"/s,
    );
    assert.doesNotMatch(text, /noindex/);
    assert.match((await open(site.anonymous, '/ui/?id=team:draft')).text, /noindex/);
    assert.equal((await open(site.anonymous, '/ui/?id=team:none')).status, 404);
    for (const id of ['team:all', 'board:pay'])
      assert.doesNotMatch((await open(site.admin, `/ui/?id=${id}`)).text, /Salaries/);

    await site.rules('team:plan @ALL 0');
    assert.doesNotMatch((await open(site.anonymous, '/ui/?id=team:plan')).text, /zebra/);
  });

  it('get a sitemap of what anyone may read', async () => {
    await site.rules('team:* @ALL 1');
    assert.ok((await open(site.anonymous, '/robots.txt')).text.includes(`Sitemap: ${site.url}/sitemap.xml`));
    const { text } = await open(site.admin, '/sitemap.xml');
    assert.deepEqual(
      Array.from(text.matchAll(/<loc>(.*?)</g), ([, url]) => url),
      ['team:all', 'team:plan'].map((id) => `${site.url}/ui/?id=${id}`),
    );
  });

  it('get nothing where the API is for some users only', async () => {
    const closed = await startWiki({ apiUsers: ['admin'] });
    await closed.pages({ start: 'zebra' });
    await closed.rules('* @ALL 1');
    for (const path of ['/ui/', '/sitemap.xml'])
      assert.doesNotMatch((await open(closed.anonymous, path)).text, /zebra|<url>/);
  });
});
