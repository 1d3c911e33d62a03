import type { Command } from 'commander';
import { LOCAL_OPERATOR, type Scope } from '../foundation/base/actor.js';
import { callLocally, withStatedWiki } from './context.js';
import { EXPIRY_OPTION, JSON_OPTION, scopeOption } from './options.js';
import { columns, report } from './output.js';

export function addTokenCommands(program: Command): void {
  const token = program.command('token').description('manage Bearer and OAuth tokens');

  token
    .command('create')
    .description('make a Bearer token, which is printed once')
    .argument('<user>', 'the login that it acts as')
    .argument('[name]', 'what it is for', 'Command line')
    .addOption(scopeOption())
    .option(...EXPIRY_OPTION)
    .option(...JSON_OPTION)
    .action(
      async (
        login: string,
        name: string,
        { scope, expiresIn }: { scope?: Scope[]; expiresIn?: number },
        command: Command,
      ) => {
        const issued = await withStatedWiki(command, ({ wiki }) =>
          wiki.tokens.create(LOCAL_OPERATOR, { login, name, scopes: scope, expiresIn }),
        );
        report(command, issued, columns(Object.entries({ ...issued })));
      },
    );

  token
    .command('list')
    .description('list the tokens in force')
    .argument('[user]', "whose (default: everyone's)")
    .option(...JSON_OPTION)
    .action(async (user: string | undefined, _options, command: Command) => {
      const tokens = await callLocally(command, 'auth.listTokens', { user: user ?? '*' });
      const rows = tokens.map(({ id, user, kind, scopes, expires, name }) => [
        id,
        user,
        kind,
        scopes.join(','),
        expires ?? 'no expiry',
        name,
      ]);
      report(command, tokens, columns(rows));
    });

  token
    .command('revoke')
    .description('end a token, and every token made with it')
    .argument('<id>', 'as `token list` shows it')
    .option(...JSON_OPTION)
    .action(async (id: string, _options, command: Command) => {
      report(command, await callLocally(command, 'auth.revokeToken', id), ['Revoked.']);
    });
}
