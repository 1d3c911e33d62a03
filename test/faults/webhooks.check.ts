import assert from 'node:assert/strict';
import { startReceiver } from '../support/receiver.js';
import { eventually } from '../support/waiting.js';
import { Appenders, startProcess, workersOf } from './appenders.js';
import { ALL_DATABASES } from './own-databases.js';

describe('a webhook of two worker processes', function () {
  this.timeout(180_000);

  for (const [name, startDatabase] of Object.entries(ALL_DATABASES)) {
    it(`brings every change in order through a failing receiver and kill -9, on ${name}`, async () => {
      const database = await startDatabase();
      const server = await startProcess(database.url, '--workers', '2');
      const hook = await (await startReceiver()).register(server.admin);
      const appenders = new Appenders('hooked', () => server.admin);
      await eventually(() => hook.requests.length > 10);

      const taken = new Set(hook.requests);
      hook.failWith(503);
      await eventually(() => hook.requests.length >= taken.size + 2);
      // Whichever worker delivers is killed with its lease, in the middle of a delivery.
      await new Promise((resolve) => (hook.respond = resolve));
      for (const pid of await workersOf(server)) process.kill(pid, 'SIGKILL');
      hook.respond = (response, arrival) => (taken.add(arrival), response.end());
      await appenders.more(20);
      await appenders.verify(server.admin, database.url);

      await eventually(async () => (await server.admin.call('webhook.list'))[0].behind === 0);
      const { changes } = await server.admin.call('wiki.getChanges', { limit: 10_000 });
      const logged = changes.map(({ revision }) => revision);
      assert.deepEqual(
        hook.payloads.map(({ data }) => data.revision),
        logged,
      );
      assert.deepEqual([...new Set([...taken].map(({ body }) => JSON.parse(body).data.revision))], logged);
      await server.stop();
      await database.stop();
    });
  }
});
