import assert from 'node:assert/strict';
import { createProgram } from '../../src/cli/program.js';
import { wikiwire } from '../support/cli.js';
import { eventually } from '../support/waiting.js';
import { useWiki } from '../support/wiki.js';

describe('administration from the command line', () => {
  const site = useWiki();
  async function run(line, input = '') {
    const { status, stdout, stderr } = await wikiwire(
      [...line.split(' '), '--json', '--database', site.database],
      { input },
    );
    return status === 0 ? JSON.parse(stdout) : stderr;
  }

  it('manages users', async () => {
    const { password } = await run('user add Kim --groups user,ops --mail kim@example.org');
    assert.deepEqual((await site.as('kim', password).call('core.whoAmI')).groups, ['user', 'ops']);
    assert.match(await run('user add kim'), /already exists/);
    await run('user passwd kim --password-stdin', 'typed in\r\n');
    await run('user rename kim sam');
    await run('user update sam --name Sam');
    assert.deepEqual(await run('user list --group ops'), [
      { login: 'sam', name: 'Sam', mail: 'kim@example.org', groups: ['user', 'ops'] },
    ]);
    assert.equal((await site.as('sam', 'typed in').call('core.whoAmI')).name, 'Sam');
    assert.deepEqual([await run('user remove sam'), await run('user count')], [true, 1]);
  });

  it('manages rules', async () => {
    await run('acl set pub:* @ALL read');
    assert.deepEqual((await run('acl list')).at(-1), { scope: 'pub:*', user: '@ALL', permission: 1 });
    assert.equal(await run('acl remove pub:* @ALL'), true);
    assert.match(await run('acl set * @ALL 3'), /Levels are/);
  });

  it('manages tokens and consumers, and a running server follows', async () => {
    const { id, token } = await run('token create admin backup --scope read');
    const works = () =>
      site
        .with({ Authorization: `Bearer ${token}` })
        .call('core.whoAmI')
        .then(
          () => true,
          () => false,
        );
    assert.deepEqual([await works(), (await run('token list')).map(({ name }) => name)], [true, ['backup']]);
    await run(`token revoke ${id}`);
    await eventually(async () => !(await works()));

    const { consumerKey } = await run('oauth consumer add App --callback https://app.example/cb');
    assert.deepEqual(
      (await run('oauth consumer list')).map(({ callback }) => callback),
      ['https://app.example/cb'],
    );
    assert.equal(await run(`oauth consumer remove ${consumerKey}`), true);
  });

  it('describes every command, argument and option in its help', () => {
    const undescribed = (command) => [
      ...(command.description() ? [] : [command.name()]),
      ...[...command.registeredArguments, ...command.options]
        .filter(({ description }) => !description)
        .map((part) => `${command.name()} ${part.name()}`),
      ...command.commands.flatMap(undescribed),
    ];
    assert.deepEqual(undescribed(createProgram()), []);
  });
});
