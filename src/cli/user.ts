import { buffer } from 'node:stream/consumers';
import type { Command } from 'commander';
import { LOCAL_OPERATOR } from '../foundation/base/actor.js';
import { decodeText } from '../foundation/base/decode-text.js';
import { Fault, quote } from '../foundation/base/fault.js';
import { randomSecret } from '../foundation/base/secrets.js';
import type { UserFilter } from '../identity/auth/backend.js';
import { callLocally, withStatedWiki } from './context.js';
import { JSON_OPTION, listOption } from './options.js';
import { columns, report, warn } from './output.js';

interface Details {
  readonly name?: string;
  readonly mail?: string;
  readonly groups?: string[];
  readonly invite?: boolean;
}

const MAX_LISTED = 1_000_000;

export function addUserCommands(program: Command): void {
  const user = program.command('user').description('manage users');
  const forUser = (name: string, description: string): Command =>
    user
      .command(name)
      .description(description)
      .argument('<login>', 'the login name')
      .option(...JSON_OPTION);

  withPassword(withDetails(forUser('add', 'add a user')))
    .option('--invite', 'have them choose their password, by a link')
    .action(async (login: string, { name = login, mail, groups, invite }: Details, command: Command) => {
      const { password, generated } = invite ? { password: randomSecret() } : await choosePassword(command);
      if (!(await callLocally(command, 'plugin.usermanager.createUser', login, name, mail, groups, password)))
        throw new Fault('userExists', quote(login));
      if (invite) await sendLink(command, 'auth.inviteUser', login, [`Added ${login}.`]);
      else report(command, { login, password: generated }, [`Added ${login}.`, ...shown(generated)]);
    });

  withFilters(user.command('list').description('list users')).action(
    async (filter: UserFilter, command: Command) => {
      const users = await withStatedWiki(command, ({ wiki }) =>
        wiki.users.list(LOCAL_OPERATOR, filter, 0, MAX_LISTED),
      );
      report(
        command,
        users,
        columns(
          users.map(({ login, name, mail, groups, disabled }) => [
            login,
            name,
            mail,
            groups.join(','),
            ...(disabled ? ['suspended'] : []),
          ]),
        ),
      );
    },
  );

  withFilters(user.command('count').description('count users')).action(
    async (filter: UserFilter, command: Command) => {
      const count = await callLocally(command, 'auth.countUsers', filter);
      report(command, count, [String(count)]);
    },
  );

  withPassword(forUser('passwd', "set a user's password, and end their sessions")).action(
    async (login: string, _options, command: Command) => {
      const { password, generated } = await choosePassword(command);
      await callLocally(command, 'auth.updateUser', login, { password });
      report(command, { login, password: generated }, [
        `Changed the password of ${login}.`,
        ...shown(generated),
      ]);
    },
  );

  withDetails(forUser('update', "change a user's name, mail address or groups")).action(
    async (login: string, { name, mail, groups }: Details, command: Command) => {
      if ((name ?? mail ?? groups) === undefined) warn('nothing to change; give --name, --mail or --groups');
      report(command, await callLocally(command, 'auth.updateUser', login, { name, mail, groups }), [
        `Updated ${login}.`,
      ]);
    },
  );

  for (const [name, method, description] of [
    ['invite', 'auth.inviteUser', 'send a user a link to choose their first password'],
    ['reset', 'auth.sendPasswordReset', 'send a user a link to choose a new password'],
  ] as const) {
    forUser(name, description)
      .option('--print', 'print the link, even if it could be mailed')
      .action((login: string, _options, command: Command) => sendLink(command, method, login));
  }

  for (const [name, disabled, description, outcome] of [
    ['suspend', true, 'keep a user out, and stop their tokens and mail', 'Suspended'],
    ['resume', false, 'let a suspended user in again', 'Resumed'],
  ] as const) {
    forUser(name, description).action(async (login: string, _options, command: Command) => {
      report(command, await callLocally(command, 'auth.updateUser', login, { disabled }), [
        `${outcome} ${login}.`,
      ]);
    });
  }

  forUser('rename', 'change a login; tokens, access rules and locks follow')
    .argument('<new-login>', 'what it becomes')
    .action(async (from: string, login: string, _options, command: Command) => {
      report(command, await callLocally(command, 'auth.updateUser', from, { login }), [
        `Renamed ${from} to ${login}.`,
      ]);
    });

  forUser('remove', 'remove a user with their tokens, access rules and locks').action(
    async (login: string, _options, command: Command) => {
      if (!(await callLocally(command, 'plugin.usermanager.deleteUser', login)))
        throw new Fault('userMissing', quote(login));
      report(command, true, [`Removed ${login}.`]);
    },
  );
}

async function sendLink(
  command: Command,
  method: 'auth.inviteUser' | 'auth.sendPasswordReset',
  login: string,
  opening: readonly string[] = [],
): Promise<void> {
  const sent = await callLocally(command, method, login, {
    byMail: !command.opts<{ print?: boolean }>().print,
  });
  const outcome = sent.url ? `Pass this link on: ${sent.url}` : 'The running server will mail the link.';
  report(command, { login, ...sent }, [...opening, outcome]);
}

function withDetails(command: Command): Command {
  return command
    .option('--name <name>', 'the full name')
    .option('--mail <address>', 'the mail address')
    .addOption(
      listOption('--groups <groups...>', 'all their groups; members of "admin" administer the wiki'),
    );
}

function withFilters(command: Command): Command {
  const fields = { user: 'login', name: 'name', mail: 'mail address', group: "group's name" };
  for (const [flag, field] of Object.entries(fields))
    command.option(`--${flag} <part>`, `only those with this in their ${field}`, '');
  return command.option(...JSON_OPTION);
}

function withPassword(command: Command): Command {
  return command
    .option('--password-stdin', 'read the password from standard input')
    .addHelpText('after', '\nOtherwise the password is WIKIWIRE_PASSWORD, or is generated and printed once.');
}

/** Never from an argument, which other users of the machine can see. */
async function choosePassword(command: Command): Promise<{ password: string; generated?: string }> {
  const { passwordStdin } = command.opts<{ passwordStdin?: boolean }>();
  if (passwordStdin) return { password: decodeText(await buffer(process.stdin)).replace(/\r?\n$/, '') };
  if (process.env.WIKIWIRE_PASSWORD) {
    // It is often still set from signing in as someone else.
    warn('taking the new password from WIKIWIRE_PASSWORD; unset that to have one generated');
    return { password: process.env.WIKIWIRE_PASSWORD };
  }
  const generated = randomSecret(12);
  return { password: generated, generated };
}

function shown(generated: string | undefined): string[] {
  return generated ? [`Password: ${generated}`] : [];
}
