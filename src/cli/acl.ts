import { InvalidArgumentError, type Command } from 'commander';
import { LOCAL_OPERATOR } from '../foundation/base/actor.js';
import { Fault } from '../foundation/base/fault.js';
import { Level } from '../identity/access/rule.js';
import { callLocally, withStatedWiki } from './context.js';
import { JSON_OPTION } from './options.js';
import { columns, report, warn } from './output.js';

const LEVELS = Object.entries(Level).filter(([name]) => name !== 'admin');

function parseLevel(given: string): number {
  const found = LEVELS.find(([name, level]) => [name, String(level)].includes(given.toLowerCase()));
  if (!found)
    throw new InvalidArgumentError(
      `Levels are ${LEVELS.map(([name, level]) => `${level} or ${name}`).join(', ')}.`,
    );
  return found[1];
}

export function addAclCommands(program: Command): void {
  const acl = program.command('acl').description('manage access rules');
  const forRule = (name: string, description: string): Command =>
    acl
      .command(name)
      .description(description)
      .argument('<scope>', "'*', 'namespace:*' or a page")
      .argument('<subject>', 'a login, @group or @ALL')
      .option(...JSON_OPTION);

  forRule('set', 'add a rule, or change its level')
    .argument('<level>', LEVELS.map(([name, level]) => `${level} ${name}`).join(', '), parseLevel)
    .action(async (scope: string, subject: string, level: number, _options, command: Command) => {
      const stored = await withStatedWiki(command, ({ wiki }) =>
        wiki.rules.set(LOCAL_OPERATOR, { scope, subject, level }, warn),
      );
      report(command, true, [`${stored.subject} has level ${level} on ${stored.scope}.`]);
    });

  acl
    .command('list')
    .description('list the rules')
    .option(...JSON_OPTION)
    .action(async (_options, command: Command) => {
      const rules = await callLocally(command, 'plugin.acl.listAcls');
      report(
        command,
        rules,
        columns(
          rules.map(({ scope, user, permission, capped }) => [
            scope,
            user,
            `${capped ? 'at most ' : ''}${permission}`,
          ]),
        ),
      );
    });

  forRule('remove', 'remove a rule').action(
    async (scope: string, subject: string, _options, command: Command) => {
      if (!(await callLocally(command, 'plugin.acl.delAcl', scope, subject)))
        throw new Fault('notFound', `there is no rule for ${subject} on ${scope}`);
      report(command, true, ['Removed the rule.']);
    },
  );
}
