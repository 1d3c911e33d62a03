import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import sharp from 'sharp';
import { png } from '../../support/files.js';
import { assistantOf } from '../../support/mcp.js';
import { cornersOf, quarters, shapeOf, UPRIGHT } from '../../support/pictures.js';
import { storedRows } from '../../support/sweep.js';
import { range } from '../../support/waiting.js';
import { useWiki } from '../../support/wiki.js';

const names = (text) => text.split(' ');
const READING = names(
  'get_diff get_history get_outline list_backlinks list_files list_pages query_pages read_file read_page read_template recent_changes search view_image',
);
const WRITING = names('create_page delete_page move_page replace_page revert_page');
const WRITING_PARTS = names('replace_text write_section');

describe("an assistant's tools", () => {
  const site = useWiki();
  let assistant;
  beforeEach(async () => (assistant = await assistantOf(site.admin)));
  const textOf = (id) => site.admin.call('wiki.getPage', id);

  it('are those that the scopes allow, and the scope admin adds none', async () => {
    const all = [...READING, ...WRITING, ...WRITING_PARTS, 'upload_file'];
    for (const [scopes, expected] of [
      [['read'], READING],
      [['write'], WRITING],
      [['media'], ['upload_file']],
      [['admin'], []],
      [['read', 'write', 'media', 'admin'], all],
    ])
      assert.deepEqual(
        await (await assistantOf(await site.bearer(site.admin, { scopes }))).toolNames(),
        expected.toSorted(),
      );
    const reader = await assistantOf(await site.bearer(site.admin, { scopes: ['read'] }));
    assert.match(
      await reader.refusal('create_page', { id: 'a', text: 'x' }),
      /^Not allowed: .*lacks the "write" scope\n.*tell the user/,
    );
    await site.rules('public @ALL 1');
    assert.match(
      await (await assistantOf(site.anonymous)).refusal('read_page', { id: 'a' }),
      /\nAsk the user to put a token/,
    );
  });

  it('say which only read and which destroy, and what they take', async () => {
    const { tools } = await assistant.client.listTools();
    const marked = (hint) =>
      tools
        .filter(({ annotations }) => annotations[hint])
        .map(({ name }) => name)
        .sort();
    assert.deepEqual(marked('readOnlyHint'), READING);
    assert.deepEqual(
      marked('destructiveHint'),
      [...WRITING.slice(1), ...WRITING_PARTS, 'upload_file'].sort(),
    );
    const { inputSchema } = tools.find(({ name }) => name === 'replace_page');
    assert.deepEqual(inputSchema.required, ['id', 'text', 'baseRev']);
    assert.deepEqual(inputSchema.properties.syntax.enum, ['dokuwiki', 'markdown']);
    const untyped = tools
      .flatMap((tool) => Object.values(tool.inputSchema.properties))
      .filter(({ type }) => typeof type !== 'string');
    assert.deepEqual(untyped, []);
  });

  it("cannot overwrite a person's edit unseen", async () => {
    const { revision: seen } = await assistant.use('create_page', { id: 'Page', text: '== A ==\nmine' });
    await site.pages({ page: '== A ==\ntheirs' });
    const before = await storedRows(site);
    const [id, text] = ['page', '== A ==\nother'];
    for (const [name, given] of Object.entries({
      replace_page: { id, text },
      write_section: { id, anchor: 'a', text },
      delete_page: { id },
      revert_page: { id, rev: seen },
    })) {
      assert.match(await assistant.refusal(name, given), /baseRev is missing/);
      assert.match(await assistant.refusal(name, { ...given, baseRev: 0 }), /baseRev/);
      assert.match(await assistant.refusal(name, { ...given, baseRev: seen }), /^Edit conflict/);
    }
    assert.match(await assistant.refusal('create_page', { id, text }), /was expected not to exist/);
    assert.match(
      await assistant.refusal('replace_text', { id, find: 'mine', replacement: 'x' }),
      /read the page again/,
    );
    const baseRev = await site.admin.revision(id);
    assert.match(
      await assistant.refusal('replace_page', { id, text: ' \n', baseRev }),
      /delete_page deletes/,
    );
    assert.match(
      await assistant.refusal('write_section', { id, anchor: '', text, baseRev }),
      /name a section/,
    );
    assert.deepEqual(await storedRows(site), before);
  });

  it('take a page through its life', async () => {
    await site.pages({ index: '[[plan]]' });
    const first = await assistant.use('create_page', {
      id: 'plan',
      text: '# Plan\r\n\r\na a\r\n',
      syntax: 'markdown',
    });
    assert.match(
      await assistant.refusal('replace_text', {
        id: 'plan',
        find: ' a',
        replacement: '',
        all: 'no',
        sum: '',
      }),
      /has no "sum"; it takes id, find/,
    );
    assert.match(
      await assistant.refusal('replace_text', { id: 'plan', find: 'a', replacement: 'o' }),
      /occurs 3 times/,
    );
    assert.match(
      await assistant.refusal('replace_text', { id: 'plan', find: 'a', replacement: 'o', all: 'maybe' }),
      /all: expected boolean/,
    );
    const second = await assistant.use('replace_text', {
      id: 'plan',
      find: 'a',
      replacement: 'o',
      all: true,
      baseRev: null,
    });
    assert.match(second.note, /Read it again/);
    const { text: diff } = await assistant.use('get_diff', { id: 'plan', fromRev: first.revision });
    assert.match(diff, /^-a a\n\+o o$/m);
    await assistant.use('replace_page', { id: 'plan', text: '# New', baseRev: String(second.revision) });
    assert.deepEqual(await assistant.use('read_page', { id: 'Plan', rev: second.revision }), {
      ...{ id: 'plan', revision: second.revision, syntax: 'markdown', text: '# Plon\n\no o\n' },
    });
    assert.match(
      await assistant.refusal('read_page', { id: 'plan', rev: second.revision, anchor: 'new' }),
      /leave out rev or anchor/,
    );

    assert.deepEqual(await assistant.use('move_page', { from: 'plan', to: 'old:plan' }), {
      id: 'old:plan',
      rewritten: ['index'],
      skipped: [],
    });
    assert.match(await assistant.refusal('read_page', { id: 'plan' }), /does not exist: plan\n.*get_history/);
    assert.equal(
      (await assistant.use('get_history', { id: 'plan' })).revisions[0].summary,
      'moved to old:plan',
    );
    assert.match(await assistant.refusal('get_history', { id: 'never' }), /has no history/);
    const id = 'old:plan';
    const deleted = await assistant.use('delete_page', {
      id,
      baseRev: (await assistant.use('get_outline', { id })).revision,
    });
    assert.equal(await textOf(id), '');
    await assistant.use('revert_page', { id, rev: first.revision, baseRev: deleted.revision });
    assert.equal(await textOf(id), '# Plan\n\na a\n');
  });

  it('give a long text in parts that join to the whole, and notice a change between them', async () => {
    const text = `${range(1500)
      .map((n) => `== Heading ${n} ==\n"é\\"\n`)
      .join('')}a${'😀'.repeat(30_000)}`;
    await site.pages({ long: text });
    const parts = await assistant.all('read_page', { id: 'long' });
    assert.equal(parts.map((part) => part.text).join(''), text);
    assert.ok(
      parts.length > 4 && parts.every((part) => part.text.length <= 20_000 && part.text.isWellFormed()),
    );
    const outline = await assistant.all('get_outline', { id: 'long' });
    assert.deepEqual(
      outline.flatMap((part) => part.text.trim().split('\n')).map((line) => JSON.parse(line).anchor),
      range(1500).map((n) => `heading_${n}`),
    );
    await site.pages({ long: `Short` });
    assert.match(
      await assistant.refusal('read_page', { id: 'long', cursor: parts[0].next }),
      /start again without one/,
    );
    assert.ok((await assistant.all('get_diff', { id: 'long', fromRev: parts[0].revision })).length > 4);
  });

  it('give each list in pages', async () => {
    const ids = range(5).map((n) => `ns:p${n}`);
    for (const id of ids) {
      await site.pages({ [id]: `Kettle & <tea> [[:target]]`, target: id });
      await site.admin.upload(`${id}.png`, png(id));
    }
    const listed = async (name, member, given) => {
      const answers = await assistant.all(name, { ...given, limit: 2 });
      assert.ok(answers.every((answer) => answer[member].length <= 2));
      return answers.flatMap((answer) => answer[member]);
    };
    const idsIn = async (...asked) => (await listed(...asked)).map((item) => item.id ?? item);
    const hits = await listed('search', 'hits', { query: 'ketle' });
    assert.deepEqual([hits.map(({ id }) => id), hits[0].snippet], [ids, 'Kettle & <tea> target']);
    assert.deepEqual(await idsIn('list_pages', 'items', { namespace: 'ns' }), ids);
    assert.deepEqual(await idsIn('list_backlinks', 'pages', { id: 'target' }), ids);
    const filter = [{ key: 'links', value: 'target' }];
    assert.deepEqual(await idsIn('query_pages', 'pages', { filter }), ids);
    assert.deepEqual(
      await idsIn('list_files', 'files', {}),
      ids.map((id) => `${id}.png`),
    );
    assert.deepEqual(
      await idsIn('recent_changes', 'changes', { namespace: 'ns' }),
      ids.flatMap((id) => [id, `${id}.png`]).reverse(),
    );
    assert.equal((await listed('get_history', 'revisions', { id: 'target' })).length, 5);
    assert.match(await assistant.refusal('list_pages', { limit: 5000 }), /limit.*200/);
  });

  it('upload a picture, replace it only when told to, and show it scaled', async () => {
    const upload = async (id, bytes, more) =>
      assistant.use('upload_file', { id, base64: bytes.toString('base64'), ...more });
    const shown = async (id, size) => {
      const { image } = await assistant.use('view_image', { id, size });
      const bytes = Buffer.from(image.data, 'base64');
      return Object.assign(bytes, { described: `${image.mimeType} ${await shapeOf(bytes)}` });
    };
    assert.deepEqual(await upload('Team:Chart.PNG', await quarters(2000, 1000).png().toBuffer()), {
      id: 'team:chart.png',
    });
    const chart = await shown('team:chart.png');
    assert.deepEqual([chart.described, await cornersOf(chart)], ['image/png png 1024x512', UPRIGHT]);

    const noise = await sharp(randomBytes(3 * 600 * 600), { raw: { width: 600, height: 600, channels: 3 } })
      .png()
      .toBuffer();
    await assert.rejects(upload('team:chart.png', noise), /set overwrite/);
    await upload('team:chart.png', noise, { overwrite: true });
    assert.equal((await shown('team:chart.png', 600)).described, 'image/jpeg jpeg 600x600');

    await upload('notes.txt', Buffer.from('text'));
    assert.match(
      await assistant.refusal('view_image', { id: 'notes.txt' }),
      /cannot be shown as a picture, because it is text/,
    );
    assert.match(
      await assistant.refusal('upload_file', { id: 'a.png', base64: 'data:image/png;base64,AAAA' }),
      /nothing such as data:/,
    );
  });
});
