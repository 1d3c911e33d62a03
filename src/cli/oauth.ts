import { Option, type Command } from 'commander';
import { DEFAULT_SCOPES, SCOPES, type Scope } from '../base/actor.js';
import { Fault, quote } from '../base/fault.js';
import { withWiki } from './context.js';
import { columns, JSON_OPTION, report } from './output.js';

export function addOAuthCommands(program: Command): void {
  const oauth = program.command('oauth').description('manage OAuth 1.0a credentials');

  oauth
    .command('issue')
    .description('make a consumer and a token that act as a user')
    .argument('<user>', 'the login name')
    .addOption(new Option('--scope <scopes...>', 'what it may do').choices(SCOPES))
    .option(...JSON_OPTION)
    .action((login: string, { scope }: { scope?: Scope[] }, command: Command) =>
      withWiki(command, async (wiki) => {
        const user = await wiki.accounts.find(login);
        if (!user) throw new Fault('userMissing', quote(login));
        const credentials = await wiki.oauth.issue(user.login, scope ?? DEFAULT_SCOPES);
        report(command, credentials, columns(Object.entries({ ...credentials })));
      }),
    );
}
