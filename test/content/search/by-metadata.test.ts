import fc from 'fast-check';
import assert from 'node:assert/strict';
import { linkedIds, wordsOf } from '../../support/html.js';
import { seeded } from '../../support/seed.js';
import { range } from '../../support/waiting.js';
import { useWiki } from '../../support/wiki.js';

const ENTRIES = {
  'kit:drill': `====== Drill ======
---- dataentry tool ----
Price       : 100   # in euros
bought_dt   : 2024-03-01
status      : In use
owner_pages : people:ann, people:bob
title       : Driller
site_url    : example.org/#top
note_wiki   : **Loud** <b>
code_hidden : 7
----`,
  'kit:saw':
    '---- dataentry tool ----\nprice : 9.5\nbought_dt : 15.1.2024\nstatus : lost\nowners_page : people:ann\n----',
  'kit:van': '---- dataentry vehicle ----\nprice : ask\nbought_dt : 2024-03-01T23:30:00-02:00\n----',
  plain: 'No data',
};

describe('structured data', () => {
  const site = useWiki();
  const query = (options, caller = site.admin) => caller.call('wiki.query', options);
  const idsWhere = async (key, op, value, more) =>
    (await query({ filter: [{ key, op, value }], ...more })).pages
      .map(({ id }) => id.replace('kit:', ''))
      .join(' ');
  const table = (lines, word = 'datatable') =>
    site.admin.call('wiki.preview', 'page', `---- ${word} ----\n${lines}\n----`);

  describe('in wiki.query', () => {
    it('compares numbers, dates and text as such', async () => {
      await site.pages(ENTRIES);
      for (const [key, op, value, expected] of [
        ['price', '>', 20, 'drill'],
        ['PRICE', '<=', '100.0', 'drill saw'],
        ['price', '=', '9.50', 'saw'],
        ['price', '=', 'ASK', 'van'],
        ['price', '!=', 100, 'saw van'],
        ['price', '=', '', 'plain'],
        ['bought', '=', '2024-03-01', 'drill'],
        ['bought', '>', '2024-03-01', 'van'],
        ['bought', '<', '2024/2/1', 'saw'],
        ['status', '~', 'N US', 'drill'],
        ['status', '~', 'l*t', 'saw'],
        ['status', '~', 'los*ost', ''],
        ['status', '>', 'j', 'saw'],
        ['owner', '=', 'people:bob', 'drill'],
        ['class', '=', 'tool', 'drill saw'],
        ['%pageid%', '~', 'kit:*a*', 'saw van'],
      ])
        assert.equal(await idsWhere(key, op, value), expected, `${key} ${op} ${value}`);
    });

    it('gives the keys that are asked for, from any source', async () => {
      await site.admin.call('wiki.putPage', 'a:b', '---\nsize: 3\nowner: { team: tea }\n---\n# B', {
        syntax: 'markdown',
      });
      await site.admin.call('wiki.setMeta', 'a:b', { Color: ['red'] });
      await site.pages(ENTRIES);
      assert.deepEqual(await query({ namespace: 'a', keys: ['size', 'color', 'owner.team', 'none'] }), {
        total: 1,
        pages: [{ id: 'a:b', title: 'B', meta: { size: ['3'], color: ['red'], 'owner.team': ['tea'] } }],
      });
      const { meta } = (await query({ namespace: 'kit', limit: 1 })).pages[0];
      assert.deepEqual(
        [meta.title, meta['data.title'], meta.code, meta.links],
        [['Drill'], ['Driller'], ['7'], undefined],
      );
    });

    it('agrees with a plain scan, through every page of the answer', async () => {
      const values = fc.sample(fc.option(fc.integer({ min: -40, max: 40 }).map((n) => n / 4)), seeded(300));
      const pages = values.map((n, at) => ({ id: `n:p${1000 + at}`, n }));
      const textOf = (n) => `---- dataentry ----\nn : ${n ?? ''}\n----`;
      await site.admin.call(
        'wiki.edit',
        pages.map(({ id, n }) => ({ id, text: textOf(n) })),
      );
      const TESTS = {
        '=': (a, b) => a === b,
        '!=': (a, b) => a !== b,
        '<': (a, b) => a < b,
        '<=': (a, b) => a <= b,
        '>': (a, b) => a > b,
        '>=': (a, b) => a >= b,
      };
      const conditions = fc.array(
        fc.record({
          key: fc.constant('n'),
          op: fc.constantFrom(...Object.keys(TESTS)),
          value: fc.integer({ min: -10, max: 10 }),
        }),
        { maxLength: 2 },
      );
      const check = async (filter, sign) => {
        const expected = pages
          .filter(({ n }) => filter.every(({ op, value }) => n !== null && TESTS[op](n, value)))
          .sort((a, b) => Number(a.n === null) - Number(b.n === null) || sign * (a.n - b.n));
        const found = [];
        let cursor;
        do {
          const answer = await query({ filter, sort: sign > 0 ? 'n' : '-n', limit: 70, cursor });
          assert.equal(answer.total, expected.length);
          found.push(...answer.pages);
          cursor = answer.next;
        } while (cursor);
        assert.deepEqual(
          found.map(({ id }) => id),
          expected.map(({ id }) => id),
        );
      };
      await fc.assert(fc.asyncProperty(conditions, fc.constantFrom(1, -1), check), seeded(40));
    });

    it('names what is wrong with a question', async () => {
      for (const [options, message] of [
        [{ filter: [{ key: '!tags', value: 'a' }] }, /must be a metadata key/],
        [{ filter: [{ key: 'a', op: '==', value: 'a' }] }, /op/],
        [{ filters: [] }, /filters/],
        [{ filter: range(33).map(() => ({ key: 'a', value: 'a' })) }, /32/],
        [{ cursor: 'x.y' }, /cursor/],
        [{ filter: [{ key: 'bought', op: '>', value: '01/03/2026' }] }, /its day or its month first/],
      ])
        await assert.rejects(query(options), message);
    });
  });

  describe('on a page', () => {
    beforeEach(() => site.pages(ENTRIES));

    it('is a list, whose links count', async () => {
      const html = await site.admin.call('wiki.getPageHTML', 'kit:drill');
      assert.equal(
        wordsOf(html),
        'Drill Price 100 bought 2024-03-01 status In use owner ann , bob title Driller site example.org/#top note Loud &lt;b&gt;',
      );
      assert.match(html, /href="https:\/\/example.org\/#top".*<strong>Loud/s);
      await site.pages({ 'people:ann': 'Ann' });
      await site.admin.call('wiki.movePage', 'people:ann', 'staff:anna');
      assert.match(await site.admin.call('wiki.getPage', 'kit:drill'), /: staff:anna, people:bob\n/);
    });

    it('is drawn as a table or a list', async () => {
      for (const [lines, expected] of [
        [
          'cols : %title%, price\nheaders : "What, it", Cost\nsort : ^price',
          'What, it Cost Drill 100 saw 9.5 van ask',
        ],
        ['cols : %pageid%\nfilter : %class%=tool\nand : price < 50\nor : price=ask', 'Page saw van'],
        ['cols : title, owner_pages\nfilter : owner ~ *ann', 'title owner Driller ann , bob ann'],
        [
          'cols : %pageid%, note_wiki\nsort : bought_dt\nmax : 2',
          'Page note saw drill Loud &lt;b&gt; And 1 more.',
        ],
        ['cols : %pageid%\nfilter : bought < %now%\nfilter : status !~ use', 'Page saw'],
        [
          'cols : %pageid%\nfilter : bought < 1/3/2026',
          'This table cannot be drawn: the date 1/3/2026 could have its day or its month first; write it like 2026-01-31.',
        ],
        [
          'cols : %pageid%\nfilter : price is 5',
          'This table cannot be drawn: the filter &quot;price is 5&quot; is not a key, a comparison and a value.',
        ],
      ])
        assert.equal(wordsOf(await table(lines)), expected, lines);
      assert.match(
        await table('cols : %pageid%, price\nmax : 1', 'datalist'),
        /<li><a [^>]*kit:drill.*<\/a> 100 <\/li>/,
      );
    });

    it('works as fenced blocks in Markdown, shows only what its reader may read, and follows changes', async () => {
      const put = (id, text) => site.admin.call('wiki.putPage', id, text, { syntax: 'markdown' });
      await put('list', '> ```datatable\n> cols: %pageid%, price\n> filter: price > 1\n> ```');
      await site.rules('* @ALL 1', 'kit:drill @ALL 0');
      const listed = async (caller) => linkedIds(await caller.call('wiki.getPageHTML', 'list'));
      assert.deepEqual(await listed(site.admin), ['kit:drill', 'kit:saw']);
      assert.deepEqual(await listed(site.anonymous), ['kit:saw']);
      assert.equal((await query({ filter: [{ key: 'price', op: '>', value: 1 }] }, site.anonymous)).total, 1);
      await put('kit:axe', '```dataentry tool \nprice: 30 \n``` ');
      assert.deepEqual(await listed(site.anonymous), ['kit:axe', 'kit:saw']);
    });
  });
});
