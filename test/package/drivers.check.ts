import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { HAS_BUILT_IN } from '../../src/foundation/db/dialects/sqlite/built-in.js';
import { basic, Caller } from '../support/caller.js';
import { serve, wikiwire } from '../support/cli.js';
import { newDatabase } from '../support/database.js';
import { inRepository, run } from '../support/programs.js';

const DRIVERS = { 'node:sqlite': {}, sqlite3: { NODE_OPTIONS: '--no-experimental-sqlite' } };

if (HAS_BUILT_IN) {
  describe('both SQLite drivers', function () {
    this.timeout(20 * 60_000);
    // Builds sqlite3, if that has not been done.
    before(() =>
      run(process.execPath, ['--no-experimental-sqlite', 'tools/setup.js'], { cwd: inRepository('') }),
    );

    async function start(database, driver) {
      const env = { ...DRIVERS[driver], WIKIWIRE_ADMIN_PASSWORD: 'password' };
      const server = await serve(['--database', database], { env });
      return { ...server, admin: new Caller(server.url, basic('admin', 'password')) };
    }

    for (const order of [Object.keys(DRIVERS), Object.keys(DRIVERS).reverse()]) {
      it(`serve one file at once, which ${order[0]} made, and each recovers it after a kill`, async () => {
        const database = await newDatabase('');
        const servers = [await start(database, order[0]), await start(database, order[1])];
        for (let turn = 0; turn < 6; turn++) {
          const [writer, reader] = [servers[turn % 2].admin, servers[1 - (turn % 2)].admin];
          const [text, bytes] = [`côte 😀 turn${turn}`, randomBytes(600_000).toString('base64')];
          await writer.call('wiki.putPage', 'start', text);
          assert.equal(await reader.call('wiki.getPage', 'start'), text);
          assert.equal((await reader.call('core.searchPages', `turn${turn}`))[0].id, 'start');
          await writer.call('core.saveMedia', `file${turn}.zip`, bytes);
          assert.equal(await reader.call('core.getMedia', `file${turn}.zip`), bytes);
        }
        const histories = await Promise.all(
          servers.map(({ admin }) => admin.call('core.getPageHistory', 'start')),
        );
        assert.deepEqual(histories[0], histories[1]);

        for (const server of servers) await server.stop('SIGKILL');
        for (const driver of order) {
          const { status, stderr } = await wikiwire(['check', '--database', database], {
            env: DRIVERS[driver],
          });
          assert.deepEqual([status, stderr], [0, ''], driver);
        }
      });
    }
  });
}
