import assert from 'node:assert/strict';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { LOCAL_OPERATOR, openWiki } from '../../../src/index.js';
import { migratedDatabase } from '../../support/migrated.js';
import { eventually } from '../../support/waiting.js';
import { startWiki } from '../../support/wiki.js';

describe("a plugin's jobs", () => {
  const pluginWith = (jobsOf) => ({
    name: 'probe',
    setup(host) {
      for (const job of jobsOf(host)) host.addJob({ name: 'tidy', everySeconds: 0.01, ...job });
    },
  });
  const startWith = (jobsOf) => startWiki({}, { plugins: [pluginWith(jobsOf)] });
  const failures = (site) =>
    site.logs.map((line) => JSON.parse(line)).filter(({ msg }) => msg === 'job failed');

  it('run again after an error, which is logged with the names of the plugin and the job', async () => {
    let runs = 0;
    const run = () => {
      if (++runs === 1) throw new Error('thrown');
      return runs === 2 ? Promise.reject(new Error('rejected')) : undefined;
    };
    const site = await startWith(() => [{ run }]);
    await eventually(() => runs > 3);
    assert.deepEqual(
      failures(site).map(({ plugin, job, err }) => [plugin, job, err.message]),
      [
        ['probe', 'tidy', 'thrown'],
        ['probe', 'tidy', 'rejected'],
      ],
    );
  });

  it('never overlap with themselves, and do not wait for each other', async () => {
    const runs = { slow: 0, quick: 0 };
    await startWith(() => [
      { run: (signal) => (runs.slow++, once(signal, 'abort')) },
      { run: () => runs.quick++ },
    ]);
    await eventually(() => runs.quick > 5);
    assert.equal(runs.slow, 1);
  });

  it('are told of the close, which waits for them with the database still open', async () => {
    const steps = [];
    const site = await startWith(({ wiki }) => [
      {
        async run(signal) {
          steps.push('run');
          await once(signal, 'abort');
          await wiki.editor.save(LOCAL_OPERATOR, { id: 'last', text: 'saved' });
        },
        stop: async () => steps.push(await wiki.pages.text(LOCAL_OPERATOR, 'last')),
      },
    ]);
    await site.stop();
    assert.deepEqual(steps, ['run', 'saved']);
  });

  it('end in the middle of a pause, and log no abort as a failure', async () => {
    let runs = 0;
    const site = await startWith(() => [
      { everySeconds: 86_400, run: () => runs++ },
      { run: (signal) => sleep(86_400_000, undefined, { signal }) },
      { run() {}, stop: () => Promise.reject(new Error('cannot stop')) },
    ]);
    await site.stop();
    assert.equal(runs, 1);
    assert.deepEqual(
      failures(site).map(({ err }) => err.message),
      ['cannot stop'],
    );
  });

  it('do not run in a wiki that is only opened', async () => {
    const steps = [];
    const plugins = [pluginWith(() => [{ run: () => steps.push('run'), stop: () => steps.push('stop') }])];
    const wiki = await openWiki({ database: await migratedDatabase(), logLevel: 'silent' }, { plugins });
    await wiki.close();
    assert.deepEqual(steps, []);
  });

  it('stop the start if they lack a sound pause or a run function', async () => {
    for (const everySeconds of [undefined, 0, -1, Infinity]) {
      await assert.rejects(
        startWith(() => [{ everySeconds, run() {} }]),
        /plugin probe: the job tidy needs everySeconds/,
      );
    }
    await assert.rejects(
      startWith(() => [{}]),
      /needs a run function/,
    );
  });
});
