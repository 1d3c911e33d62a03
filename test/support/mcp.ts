import assert from 'node:assert/strict';
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { atEnd } from './database.js';

export const CLIENT_INFO = { name: 'test', version: '1' };

/** An SDK's client, with answers as tests want them. */
export class Assistant {
  static async connect(client, transport) {
    await client.connect(transport);
    atEnd(() => client.close());
    return Object.assign(new Assistant(), { client });
  }

  async toolNames() {
    return (await this.client.listTools()).tools.map(({ name }) => name).sort();
  }

  /** Its facts, with the `text` or `image` that follows them. */
  async use(name, given = {}) {
    const {
      isError,
      content: [facts, more],
    } = await this.client.callTool({ name, arguments: given });
    assert.ok(!isError, facts.text);
    return { ...JSON.parse(facts.text), ...(more && (more.text ? { text: more.text } : { image: more })) };
  }

  /** The text of the tool error that it must give. */
  async refusal(name, given = {}) {
    const { isError, content } = await this.client.callTool({ name, arguments: given });
    assert.ok(isError, content[0].text);
    return content[0].text;
  }

  /** Every answer, going on as each says. */
  async all(name, given) {
    const answers = [await this.use(name, given)];
    while (answers.at(-1).next) {
      assert.match(answers.at(-1).note, /`next` as its `cursor`/);
      assert.ok(answers.length < 100, 'the cursor never ends');
      answers.push(await this.use(name, { ...given, cursor: answers.at(-1).next }));
    }
    return answers;
  }
}

export function assistantOf({ url, headers }, options = {}) {
  const transport = new StreamableHTTPClientTransport(new URL(`${url}/mcp`), { requestInit: { headers } });
  return Assistant.connect(new Client(CLIENT_INFO, options), transport);
}

export const toolCall = (name, given) => ({
  jsonrpc: '2.0',
  id: 1,
  method: 'tools/call',
  params: { name, arguments: given },
});
