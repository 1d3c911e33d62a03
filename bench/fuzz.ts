import { Command } from 'commander';
import { createContext, Script } from 'node:vm';
import { Fault, LOCAL_OPERATOR } from '../src/index.js';
import { assemble } from '../src/server/open-wiki.js';
import { seededRandom } from './corpus.js';
import { fuzzTargets } from './fuzz-targets.js';
import { measuring, table } from './report.js';

const { seconds, seed, only, length } = new Command()
  .description(
    'Feeds the parsers random inputs, and long repeats of them. It reports errors and slow inputs.',
  )
  .option('--seconds <n>', 'for each parser', Number, 30)
  .option('--seed <n>', 'the same seed gives the same inputs', Number, 1)
  .option('--only <pattern>', 'the parsers to run, by a part of their name', '')
  .option('--length <n>', 'the characters of a long input', Number, 100_000)
  .parse()
  .opts();

// Linear work on a long input takes a tenth of this, and quadratic work far more.
const SLOW_MS = 1000 * Math.max(length / 200_000, 1);
const SHORT_PER_LONG = 20;
const MOST_FINDINGS = 5;

const [attempt, sandbox] = [new Script('run(text)'), createContext()];
const random = seededRandom(seed);
const upTo = (most) => Math.floor(random() * (most + 1));

/** What is wrong with how the parser takes this text, if anything. */
async function trouble({ run, slowness = 1 }, text) {
  const slowMs = SLOW_MS * slowness;
  const started = performance.now();
  try {
    // The timeout also stops a regular expression.
    await attempt.runInContext(Object.assign(sandbox, { run, text }), { timeout: Math.ceil(2 * slowMs) });
  } catch (error) {
    if (!(error instanceof Fault)) return error.message.split('\n')[0].slice(0, 200);
  }
  return performance.now() - started > slowMs ? 'slow' : undefined;
}

await measuring(async () => {
  const { wiki } = await assemble({ database: 'sqlite::memory:', plugins: ['all'] }, {});
  await wiki.editor.save(LOCAL_OPERATOR, { id: 'a:b', text: '== Red fox ==\nA red fox, é 日本.' });
  const row = table('Parser', 'Inputs', 'Findings');
  for (const [name, target] of Object.entries(fuzzTargets(wiki))) {
    if (!new RegExp(only).test(name)) continue;
    const { pieces } = target;
    const soup = (count) => Array.from({ length: count }, () => pieces[upTo(pieces.length - 1)]).join('');
    const findings = [];
    let inputs = 0;
    for (
      const end = performance.now() + seconds * 1000;
      performance.now() < end && findings.length < MOST_FINDINGS;
    ) {
      const isLong = ++inputs % SHORT_PER_LONG === 0;
      const [head, unit, tail] = isLong
        ? [soup(upTo(3)), soup(1 + upTo(2)), soup(upTo(3))]
        : [soup(upTo(30)), '', ''];
      const problem = await trouble(target, head + unit.repeat(isLong ? length / unit.length : 0) + tail);
      if (problem) findings.push(`${problem}: ${JSON.stringify({ head, unit, tail })}`);
    }
    row(name, inputs, findings.length);
    for (const finding of findings) console.error(finding);
    if (findings.length > 0) process.exitCode = 1;
  }
  await wiki.close();
});
