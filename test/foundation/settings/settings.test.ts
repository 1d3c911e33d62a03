import assert from 'node:assert/strict';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parseSettings } from '../../../src/foundation/settings/settings.js';
import { gatherSettings } from '../../../src/foundation/settings/sources.js';
import { settingsSchema } from '../../../src/server/features.js';
import { newFolder } from '../../support/database.js';

describe('settings', () => {
  async function load({ content = '', environment = {}, flags = {} }) {
    const file = join(await newFolder(), 'wiki.json');
    await writeFile(file, content);
    return parseSettings(
      await gatherSettings(settingsSchema, { file, environment, flags }),
      file,
      settingsSchema,
    );
  }

  it('prefers a flag to a variable, and a variable to the file', async () => {
    const settings = await load({
      content: '{"port": 1, "host": "file", "maxNesting": 9}',
      environment: { WIKIWIRE_PORT: '2', WIKIWIRE_HOST: 'variable', WIKIWIRE_MAX_NESTING: '' },
      flags: { port: '3' },
    });
    assert.deepEqual([settings.port, settings.host, settings.maxNesting], [3, 'variable', 9]);
  });

  it('reads sizes, lists and booleans as people write them', async () => {
    const environment = {
      WIKIWIRE_MAX_PAGE_BYTES: '2 MB',
      WIKIWIRE_SUPERUSERS: 'root, @ops',
      WIKIWIRE_FOLD_ACCENTS: 'Off',
    };
    const { maxPageBytes, superusers, foldAccents } = await load({ environment });
    assert.deepEqual([maxPageBytes, superusers, foldAccents], [2 * 2 ** 20, ['root', '@ops'], false]);
  });

  it('reads YAML, and files saved on Windows', async () => {
    const json = '\ufeff{\r\n\t"host": "é"\r\n}\r\n';
    for (const content of ['host: é # a comment', json, Buffer.from(json, 'utf16le')]) {
      assert.equal((await load({ content })).host, 'é');
    }
  });

  it('names a wrong setting and where it came from', async () => {
    await assert.rejects(
      load({ environment: { WIKIWIRE_PORT: 'http' } }),
      /in WIKIWIRE_PORT: port: expected number/,
    );
    await assert.rejects(
      load({ flags: { database: 'oracle://x' } }),
      /command line: database: expected sqlite:PATH/,
    );
    await assert.rejects(
      load({ content: '{"public_url": "x"}' }),
      /wiki\.json: "public_url" .* did you mean publicUrl/,
    );
  });

  it('says where a file is broken without quoting it', async () => {
    await assert.rejects(load({ content: '{\n"adminPassword": "hush" "port": 1}' }), ({ message }) => {
      assert.match(message, /wiki\.json: .* at line 2/);
      return !message.includes('hush');
    });
  });
});
