import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { mkdir, readFile, symlink, writeFile } from 'node:fs/promises';
import { posix } from 'node:path';
import MarkdownIt from 'markdown-it';
import { wikiwire } from './support/cli.js';
import { atEnd } from './support/database.js';
import { folderWith } from './support/files.js';
import { freePort, inRepository } from './support/programs.js';
import { eventually } from './support/waiting.js';
import { ADMIN_PASSWORD, startWiki } from './support/wiki.js';

const MANUAL = [
  'README.md',
  ...readdirSync(inRepository('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const markdown = new MarkdownIt({ html: true });
const tokensOf = (page) => markdown.parse(readFileSync(inRepository(page), 'utf8'), {});

/**
 * A page's `sh` and `js` blocks, in order. A `js` block without an import is only a fragment, and the commands of npm
 * are tested in test/package/.
 */
function examplesOf(page) {
  return tokensOf(page)
    .filter(({ type }) => type === 'fence')
    .map(({ info, content }) => ({ language: info, code: content }))
    .filter(({ language, code }) =>
      language === 'js' ? /^import /m.test(code) : language === 'sh' && !code.startsWith('npm '),
    );
}

/** `npm test` needs only Node.js, so a page is left out on a machine that lacks a program of its examples. */
function canRun({ code }) {
  const programs = code.match(/^(curl|python3)\b/gm) ?? [];
  return programs.every((program) => !spawnSync(program, ['--version']).error);
}

// Starting a process for each command would take a minute in all, so this function hands them to `answerCommands`.
const SHELL_FUNCTION = `wikiwire() {
  printf '%s\\0' "$@" > .arguments; echo >&3; read -r status <&3
  cat .stdout; cat .stderr >&2; return "$status"
}`;

function answerCommands(shell, { cwd, env }) {
  const channel = shell.stdio[3];
  channel.on('data', async () => {
    const args = (await readFile(`${cwd}/.arguments`, 'utf8')).split('\0').slice(0, -1);
    const { status, stdout, stderr } = await wikiwire(args, { cwd, env });
    await writeFile(`${cwd}/.stdout`, stdout);
    await writeFile(`${cwd}/.stderr`, stderr);
    channel.write(`${status}\n`);
  });
}

/** A folder in which the built package is installed and a new wiki is served, with the manual's variables. */
async function setUpAsInTheManual() {
  // With this .curlrc, an HTTP error fails the command.
  const cwd = await folderWith({ '.curlrc': 'fail\nsilent\nshow-error\nnoproxy = "*"\n' });
  await mkdir(`${cwd}/node_modules`);
  await symlink(inRepository(''), `${cwd}/node_modules/wikiwire`);
  for (const name of ['koa', 'standardwebhooks'])
    await symlink(inRepository(`node_modules/${name}`), `${cwd}/node_modules/${name}`);

  // No variable names the database, so the commands have to find it where `serve` puts it by default.
  const site = await startWiki({ database: `sqlite:${cwd}/data/wiki.sqlite` });
  const env = {
    PATH: process.env.PATH,
    HOME: cwd,
    PASSWORD: ADMIN_PASSWORD,
    WIKIWIRE_URL: site.url,
    WIKIWIRE_TOKEN: '',
  };
  // The manual's ports may be taken: 3000 is the wiki's, and any other is one on which an example listens.
  const [wikiPort, ownPort] = [new URL(site.url).port, await freePort()];
  const withFreePorts = (code) =>
    code.replace(/(?<=127\.0\.0\.1:|listen\()\d+/g, (port) => (port === '3000' ? wikiPort : ownPort));

  function start({ language, code }, variables = {}) {
    const options = { cwd, env: { ...env, ...variables } };
    const child =
      language === 'sh'
        ? spawn('sh', ['-ec', `${SHELL_FUNCTION}\n${withFreePorts(code)}`], {
            ...options,
            stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
          })
        : spawn(process.execPath, ['--input-type=module', '-e', withFreePorts(code)], options);
    if (language === 'sh') answerCommands(child, options);
    atEnd(() => child.kill());
    const printed = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (printed[name] += text));
    return { child, printed };
  }

  async function output(example, variables) {
    const { child, printed } = start(example, variables);
    const [status] = await once(child, 'close');
    assert.equal(status, 0, `${example.code}\n${printed.stderr}`);
    return printed.stdout;
  }

  const created = await output({ language: 'sh', code: 'wikiwire token create admin --json' });
  env.WIKIWIRE_TOKEN = JSON.parse(created).token;
  return { cwd, site, start, output };
}

describe("the manual's examples", () => {
  for (const page of MANUAL.filter((each) => each !== 'docs/webhooks.md')) {
    const examples = examplesOf(page);
    if (examples.length === 0 || !examples.every(canRun)) continue;
    it(`run in order on a new wiki: ${page}`, async () => {
      const { output } = await setUpAsInTheManual();
      // JSON-RPC and MCP report a failure with the status 200.
      for (const example of examples)
        assert.doesNotMatch(await output(example), /"error":|"isError":true/, example.code);
    });
  }

  it('register a webhook and verify its delivery: docs/webhooks.md', async () => {
    const [register, receiver, ...others] = examplesOf('docs/webhooks.md');
    const { site, start, output } = await setUpAsInTheManual();
    const [secret] = /whsec_\S+/.exec(await output(register));
    const { printed } = start(receiver, { WEBHOOK_SECRET: secret });
    await site.pages({ 'docs:start': 'Hello.' });
    await eventually(() => printed.stdout || printed.stderr);
    assert.equal(printed.stdout, 'page.created docs:start\n', printed.stderr);
    for (const example of others) await output(example);
  });

  it('keep a static site up to date, without what was deleted, hidden or moved away: docs/frontends.md', async () => {
    const generator = examplesOf('docs/frontends.md').find(({ code }) => code.includes('etags.json'));
    const { cwd, site, output } = await setUpAsInTheManual();
    await site.pages({ team: 'First', 'team:notes': 'Notes', 'team:plan': 'Plan', secret: 'Oops' });
    await output(generator);
    await site.pages({ team: '', secret: '', 'team:notes': 'Newer' });
    await site.admin.call('wiki.movePage', 'team:plan', 'plan');
    await output(generator);
    const files = readdirSync(`${cwd}/site`, { recursive: true, encoding: 'utf8' });
    assert.deepEqual(files.filter((file) => file.endsWith('.html')).sort(), [
      'plan/index.html',
      'team/notes/index.html',
    ]);
    assert.match(await readFile(`${cwd}/site/team/notes/index.html`, 'utf8'), /Newer/);

    const { token } = await site.bearer(await site.user('publisher'));
    await site.rules('team:* publisher 0');
    await output(generator, { WIKIWIRE_TOKEN: token });
    assert.deepEqual(
      ['plan', 'team/notes'].filter((path) => existsSync(`${cwd}/site/${path}/index.html`)),
      ['plan'],
    );
  });
});

/** The fragments that GitHub gives a page's headings. */
function anchorsOf(page) {
  const tokens = tokensOf(page);
  return tokens
    .filter((_token, at) => tokens[at - 1]?.type === 'heading_open')
    .map(({ children }) => children.map(({ content }) => content).join(''))
    .map((title) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\p{N}_ -]/gu, '')
        .replaceAll(' ', '-'),
    );
}

function localLinksOf(page) {
  return tokensOf(page)
    .flatMap(({ children }) => children ?? [])
    .map((token) => token.attrGet('href') ?? token.attrGet('src'))
    .filter((link) => link && !/^\w+:/.test(link));
}

describe("the manual's links", () => {
  it('lead to files and headings that exist', () => {
    const broken = [...MANUAL, 'CHANGELOG.md', 'CONTRIBUTING.md'].flatMap((page) =>
      localLinksOf(page)
        .filter((link) => {
          const [path, anchor] = link.split('#');
          const target = path ? posix.join(posix.dirname(page), path) : page;
          return !existsSync(inRepository(target)) || (anchor && !anchorsOf(target).includes(anchor));
        })
        .map((link) => `${page}: ${link}`),
    );
    assert.deepEqual(broken, []);
  });
});
