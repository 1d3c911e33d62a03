import { readFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { LOCAL_OPERATOR, type Scope } from '../foundation/base/actor.js';
import { decodeText } from '../foundation/base/decode-text.js';
import { Fault, quote } from '../foundation/base/fault.js';
import { callLocally, withStatedWiki } from './context.js';
import { EXPIRY_OPTION, JSON_OPTION, scopeOption } from './options.js';
import { columns, report } from './output.js';

const readKey = async (file: string | undefined): Promise<string> =>
  file ? decodeText(await readFile(file)) : '';

export function addOAuthCommands(program: Command): void {
  const oauth = program.command('oauth').description('manage OAuth 1.0a credentials');

  oauth
    .command('issue')
    .description('make a consumer and a token that act as a user')
    .argument('<user>', 'the login name')
    .addOption(scopeOption())
    .option(...EXPIRY_OPTION)
    .option(...JSON_OPTION)
    .action(
      async (
        login: string,
        { scope, expiresIn }: { scope?: Scope[]; expiresIn?: number },
        command: Command,
      ) => {
        const credentials = await withStatedWiki(command, ({ wiki }) =>
          wiki.consumers.issue(LOCAL_OPERATOR, login, { scopes: scope, expiresIn }),
        );
        report(command, credentials, columns(Object.entries({ ...credentials })));
      },
    );

  oauth
    .command('authorize')
    .description("agree to an application's request token in a user's name, and print the verifier")
    .argument('<user>', 'the login name')
    .argument('<request-token>', 'the oauth_token in the URL of the consent page')
    .option(...JSON_OPTION)
    .action(async (login: string, token: string, _options, command: Command) => {
      const result = await withStatedWiki(command, async ({ wiki }) => {
        const user = await wiki.accounts.find(login);
        if (!user) throw new Fault('userMissing', quote(login));
        return wiki.oauthFlow.authorize({ ...LOCAL_OPERATOR, user }, token);
      });
      report(command, result, [result.verifier]);
    });

  addConsumerCommands(oauth.command('consumer').description('manage applications'));
}

function addConsumerCommands(consumer: Command): void {
  const subcommand = (name: string, description: string): Command =>
    consumer
      .command(name)
      .description(description)
      .option(...JSON_OPTION);

  subcommand('add', 'register an application; its secret is printed once')
    .argument('<name>', 'what users are shown')
    .option('--callback <url>', 'where users return to (default: they are shown a code)')
    .option('--rsa-public-key <file>', 'a public key or certificate in PEM')
    .addOption(scopeOption())
    .action(
      async (
        name: string,
        options: { callback?: string; rsaPublicKey?: string; scope?: Scope[] },
        command: Command,
      ) => {
        const given = {
          callback: options.callback,
          rsaPublicKey: await readKey(options.rsaPublicKey),
          scopes: options.scope,
        };
        const credentials = await callLocally(command, 'oauth.addConsumer', name, given);
        report(command, credentials, columns(Object.entries(credentials)));
      },
    );

  subcommand('list', 'list the applications').action(async (_options, command: Command) => {
    const all = await callLocally(command, 'oauth.listConsumers');
    const rows = all.map((each) => [
      each.consumerKey,
      each.scopes.join(','),
      each.rsaPublicKey && 'RSA',
      each.callback || 'oob',
      each.name,
    ]);
    report(command, all, columns(rows));
  });

  subcommand('set-key', "replace an application's RSA key")
    .argument('<consumer-key>', 'as `oauth consumer list` shows it')
    .argument('[file]', 'a public key or certificate in PEM; without one the key is removed')
    .action(async (key: string, file: string | undefined, _options, command: Command) => {
      report(command, await callLocally(command, 'oauth.setConsumerKey', key, await readKey(file)), [
        file ? 'Set the key.' : 'Removed the key.',
      ]);
    });

  subcommand('remove', 'remove an application, and end its tokens')
    .argument('<consumer-key>', 'as `oauth consumer list` shows it')
    .action(async (key: string, _options, command: Command) => {
      report(command, await callLocally(command, 'oauth.removeConsumer', key), ['Removed.']);
    });
}
