import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout } from 'node:timers/promises';
import { HtmlRenderer } from '../src/content/markup/html/renderer.js';
import { RenderedSize } from '../src/content/markup/rendered-size.js';
import { runSync } from '../src/foundation/base/steps.js';
import { LOCAL_OPERATOR } from '../src/index.js';
import { assemble } from '../src/server/open-wiki.js';
import { readOptions } from './options.js';
import { figure, measuring, table } from './report.js';
import { MARKDOWN_WORST_CASES, WORST_CASES } from './worst-cases.js';

const { corpus } = readOptions('Renders a whole corpus, and times the worst cases at 400 KiB and at 4 MiB.');

await measuring(async () => {
  const { wiki } = await assemble(
    { database: 'sqlite::memory:', plugins: ['all'], maxRenderedBytes: '1GiB' },
    {},
  );
  const { markup } = wiki.trees;
  const context = {
    id: 'page',
    settings: wiki.settings,
    urls: wiki.rendering.urls,
    pages: new Map(),
    media: new Set(),
  };
  const milliseconds = (text) => {
    const started = performance.now();
    runSync(
      new HtmlRenderer(context, markup.rules, new RenderedSize('HTML', context.settings)).render(
        runSync(markup.parse(text)),
      ),
    );
    return performance.now() - started;
  };

  const started = performance.now();
  for (const { id, text } of corpus) await wiki.rendering.preview(LOCAL_OPERATOR, id, text);
  console.log(
    `Rendered ${corpus.length} pages without an error in ${figure((performance.now() - started) / 1000)} s.`,
  );

  const row = table('Text', '400 KiB, ms', '4 MiB, ms', 'Ratio');
  for (const [name, make] of Object.entries(WORST_CASES)) {
    const [small, large] = [400 * 1024, 4 * 2 ** 20]
      .map(make)
      .map((text) => Math.min(milliseconds(text), milliseconds(text)));
    row(name.replaceAll('|', '\\|'), small, large, large / small);
  }

  // Markdown may be parsed on a thread, so what holds up other callers is measured apart.
  const previewed = async (text) => {
    const delays = monitorEventLoopDelay({ resolution: 1 });
    delays.enable();
    await setTimeout(3);
    const begun = performance.now();
    await wiki.rendering.preview(LOCAL_OPERATOR, 'page', text.slice(0, wiki.settings.maxPageBytes), {
      syntax: 'markdown',
    });
    const time = performance.now() - begun;
    await setTimeout(3);
    delays.disable();
    return { time, stall: delays.max / 1e6 };
  };
  await previewed('# a\n'.repeat(20_000));
  const markdownRow = table('Markdown', '30 KiB, ms', '400 KiB, ms', '4 MiB, ms', 'Longest stall, ms');
  for (const [name, make] of Object.entries(MARKDOWN_WORST_CASES)) {
    const runs = [];
    for (const length of [30, 400, 4096]) runs.push(await previewed(make(length * 1024)));
    markdownRow(
      name.replaceAll('|', '\\|'),
      ...runs.map(({ time }) => time),
      Math.max(...runs.map(({ stall }) => stall)),
    );
  }
  await wiki.close();
});
