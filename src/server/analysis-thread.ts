// The program of an AnalysisHelper's thread. It always runs from dist/, so build after changing it.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { Markup } from '../content/markup/markup.js';
import { MarkdownReader } from '../content/pages/markdown-reader.js';
import { Trees } from '../content/pages/trees.js';
import { Analyser } from '../content/search/analyser.js';
import type { HelperReply, HelperRequest, HelperSetUp } from '../content/search/analysis-helper.js';
import { HeavyWork } from '../foundation/base/heavy-work.js';
import { createLog } from '../foundation/base/log.js';
import { EventBus } from '../foundation/events/event-bus.js';
import { BUNDLED } from '../protocol/plugins/bundled/index.js';
import { toolsFor } from '../protocol/plugins/host-tools.js';
import type { PluginHost } from '../protocol/plugins/plugin.js';
import { RAW_MARKUP } from '../transfer/import/raw-markup.js';

const SURVEYS = [RAW_MARKUP];

const port = parentPort as MessagePort;
const { settings, plugins } = workerData as HelperSetUp;
// What fails here is done again on the main thread, which reports it.
const log = createLog('silent');
const [events, markup] = [new EventBus(log), new Markup(settings)];
const trees = new Trees(markup, new MarkdownReader(markup, settings, log), events, new HeavyWork());
const analyser = new Analyser(trees, events, settings);
for (const name of plugins) {
  // The bundled plugins need no more of the wiki than its settings.
  const host = { ...toolsFor(name, { events, settings, log, trees }), wiki: { settings } } as PluginHost;
  await BUNDLED.find((plugin) => plugin.name === name)?.setup(host);
}

let turn = Promise.resolve();
port.on('message', ({ page, survey }: HelperRequest) => {
  turn = turn.then(async () => {
    const analysis = analyser.analysePacked(
      page,
      '',
      SURVEYS.find(({ name }) => name === survey),
    );
    port.postMessage((await analysis.catch(() => null)) satisfies HelperReply);
  });
});
port.postMessage(analyser.makeUp);
