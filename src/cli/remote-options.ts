import { Option, type Command } from 'commander';
import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { WikiClient, type ClientOptions } from '../../clients/index.js';
import { decodeText } from '../foundation/base/decode-text.js';
import { messageOf } from '../foundation/base/fault.js';
import { httpUrl } from '../foundation/settings/kinds.js';
import { JSON_OPTION } from './options.js';
import { warn } from './output.js';

const credentials = z.object({
  consumerKey: z.string(),
  consumerSecret: z.string(),
  token: z.string(),
  tokenSecret: z.string(),
});

/** For the commands that are clients of a running wiki. */
export function withRemoteOptions(command: Command, { needsUrl = true } = {}): Command {
  return command
    .addOption(
      new Option('--url <url>', "the wiki's base URL").env('WIKIWIRE_URL').makeOptionMandatory(needsUrl),
    )
    .option('--user <login>', 'sign in with the password in WIKIWIRE_PASSWORD')
    .option('--oauth <file>', 'sign with what `oauth issue --json` printed')
    .option(...JSON_OPTION)
    .addHelpText(
      'after',
      '\nWithout --user or --oauth, a Bearer token in WIKIWIRE_TOKEN is used if there is one.',
    );
}

export async function clientFor(command: Command, wire?: 'xml'): Promise<WikiClient> {
  return new WikiClient({ ...(await clientOptionsOf(command)), wire });
}

interface RemoteOptions {
  readonly url?: string | undefined;
  readonly user?: string | undefined;
  readonly oauth?: string;
}

export async function clientOptionsOf(
  command: Command,
  defaults: RemoteOptions = {},
): Promise<ClientOptions> {
  const { url: given, user, oauth: file } = { ...defaults, ...command.opts<RemoteOptions>() };
  const { WIKIWIRE_PASSWORD: password, WIKIWIRE_TOKEN: token } = process.env;
  // People paste the endpoint that their editor uses.
  const url = httpUrl.safeParse(given).data?.replace(/(\/lib\/exe)?\/(xmlrpc|jsonrpc|RPC2)(\.php)?$/, '');
  if (!url) throw new Error('--url must start with http:// or https://');
  const common = { url, fetch: showingWarnings };
  if (file) return { ...common, oauth: await readCredentials(file) };
  if (user && !password) throw new Error('--user needs its password in WIKIWIRE_PASSWORD');
  return { ...common, ...(user ? { user, password } : { token: token?.trim() }) };
}

const showingWarnings: typeof fetch = async (url, init) => {
  const reply = await fetch(url, init);
  const warning = reply.headers.get('wikiwire-warning');
  if (warning) warn(warning);
  return reply;
};

async function readCredentials(file: string): Promise<z.output<typeof credentials>> {
  const text = decodeText(await readFile(file));
  try {
    // Without --json, `oauth issue` prints a name and a value on each line.
    const pairs = text
      .trim()
      .split(/[\r\n]+/)
      .map((line) => line.trim().split(/\s+/));
    return credentials.parse(text.trimStart().startsWith('{') ? JSON.parse(text) : Object.fromEntries(pairs));
  } catch (cause) {
    throw new Error(`${file} is not what \`oauth issue --json\` prints`, { cause });
  }
}

/** Node.js reports every network failure as "fetch failed", with the reason as its cause. */
export function explainNetwork(error: unknown): never {
  throw error instanceof TypeError && error.cause
    ? new Error(`Cannot reach the wiki: ${messageOf(error.cause)}`)
    : error;
}
