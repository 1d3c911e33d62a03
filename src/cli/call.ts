import { buffer } from 'node:stream/consumers';
import type { Command } from 'commander';
import { WikiFault } from '../../clients/index.js';
import { decodeText } from '../foundation/base/decode-text.js';
import { messageOf } from '../foundation/base/fault.js';
import { printJson } from './output.js';
import { clientFor, explainNetwork, withRemoteOptions } from './remote-options.js';

export function addCallCommand(program: Command): void {
  const call = program
    .command('call')
    .description('call any method of a running wiki, and print its result as JSON')
    .argument('<method>', 'such as wiki.getPage; system.listMethods names them all')
    .argument(
      '[json]',
      `the parameters as an array or an object, such as '["start"]'; - reads standard input`,
      '[]',
    )
    .option('--xml', 'use XML-RPC');

  withRemoteOptions(call).action(
    async (method: string, json: string, { xml }: { xml?: boolean }, command: Command) => {
      const params = parseParameters(json === '-' ? decodeText(await buffer(process.stdin)) : json);
      const client = await clientFor(command, xml ? 'xml' : undefined);
      const result = await client.request(method, params).catch((error: unknown) => {
        if (error instanceof WikiFault && error.code)
          throw new Error(`fault ${error.code}: ${error.message}`);
        explainNetwork(error);
      });
      printJson(result);
    },
  );
}

function parseParameters(json: string): object {
  try {
    const parsed: unknown = JSON.parse(json);
    return typeof parsed === 'object' && parsed !== null ? parsed : [parsed];
  } catch (cause) {
    throw new Error(`The parameters are not JSON: ${messageOf(cause)}`, { cause });
  }
}
