import { readCorpus } from './corpus.js';
import { reportHeadings } from './headings.js';
import { sampleLabels, waysOfTyping, withoutLinks } from './labels.js';
import { miniSearchOver } from './mini-search.js';
import { readOptions } from './options.js';
import { figure, measuring, table } from './report.js';
import { startImported } from './subject.js';

const LABELS = 300;
const TOP = 5;

const { corpus, server, book, seed, language } = readOptions(
  "How often a search for a link's label has the link's page among its first hits, beside MiniSearch.",
  (command) =>
    command
      .option('--book <file>', 'also search the headings of this corpus, whose ids are BOOK:LANGUAGE:…')
      .option('--language <code>', 'that of the corpus', 'en')
      .option('--seed <n>', 'picks the labels and their typos', Number, 1),
);

function searching({ admin }, forgiving) {
  return async (query) =>
    (await admin.call('wiki.search', query, { forgiving, limit: TOP })).hits.map(({ id }) => id);
}

async function reportLabels(links) {
  const whole = await startImported(corpus, server, language);
  const engines = {
    Strict: searching(whole, false),
    MiniSearch: miniSearchOver(corpus),
    Forgiving: searching(whole, true),
    "Forgiving, without the queries' links": searching(
      await startImported(withoutLinks(corpus, links), server, language),
      true,
    ),
  };
  const row = table('Typed', 'Queries', ...Object.keys(engines));
  for (const [way, queries] of Object.entries(waysOfTyping(links, seed))) {
    const shares = [];
    for (const search of Object.values(engines)) {
      let found = 0;
      for (const { query, target } of queries)
        found += Number((await search(query)).slice(0, TOP).includes(target));
      shares.push(queries.length > 0 ? `${figure((100 * found) / queries.length)}%` : '');
    }
    row(way, String(queries.length), ...shares);
  }
}

await measuring(async () => {
  const links = sampleLabels(corpus, LABELS, seed);
  const isBook = corpus.every(({ text }) => text.startsWith('#'));
  if (links.length > 0) await reportLabels(links);
  else if (!book && !isBook) throw new Error('The corpus has no links with labels of two to four words');
  if (book || isBook) await reportHeadings(book ? readCorpus(book) : corpus, server);
});
