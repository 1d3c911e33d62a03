import { Command } from 'commander';
import { generateCorpus, readCorpus } from './corpus.js';

/** The options that the benchmarks share. `extend` adds a benchmark's own. */
export function readOptions(description, extend = (command) => command) {
  const command = new Command()
    .description(description)
    .option('--corpus <file>', 'one {"id", "text"} on each line, plain or .xz')
    .option('--generate <pages>', 'the size of a made-up corpus, used without --corpus', Number, 4000)
    .option('--sections <n>', 'the length of a made-up page, in sections of 1 KB', Number, 6)
    .option('--server <url>', 'a PostgreSQL or MariaDB server to create a database on (default: SQLite)', '')
    .option('--seconds <n>', 'how long to measure each thing', Number, 5);
  const options = extend(command).parse().opts();
  return {
    ...options,
    corpus: options.corpus ? readCorpus(options.corpus) : generateCorpus(options.generate, options.sections),
  };
}
