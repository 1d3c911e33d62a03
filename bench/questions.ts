import { newDatabase, withSql } from '../test/support/database.js';
import { readCorpus } from './corpus.js';
import { readOptions } from './options.js';
import { measuring, table } from './report.js';
import { startImported } from './subject.js';

const TOP = 10;

const { corpus, server, questions } = readOptions(
  "nDCG@10 on questions whose answers people have judged, beside SQLite's FTS5 with Porter stems.",
  (command) =>
    command.requiredOption(
      '--questions <file>',
      'one {"question", "relevant": [id]} on each line',
      readCorpus,
    ),
);

/** Every relevant page has a gain of 1. */
function ndcg(ids, relevant) {
  const gainOf = (list) =>
    list.reduce((sum, id, at) => sum + Number(relevant.includes(id)) / Math.log2(at + 2), 0);
  return gainOf(ids.slice(0, TOP)) / gainOf(relevant.slice(0, TOP));
}

async function scoresOf(search) {
  const scores = [];
  for (const { question, relevant } of questions) scores.push(ndcg(await search(question), relevant));
  return scores;
}

async function withFts5(knex) {
  await knex.raw("create virtual table docs using fts5(id unindexed, text, tokenize = 'porter unicode61')");
  await knex.batchInsert('docs', corpus, 100);
  return scoresOf((question) => {
    const query = question.match(/[\p{L}\p{N}]+/gu).map((word) => `"${word}"`);
    return knex('docs').whereRaw('docs match ?', query.join(' OR ')).orderBy('rank').limit(TOP).pluck('id');
  });
}

await measuring(async () => {
  const { admin } = await startImported(corpus, server);
  const started = performance.now();
  const ours = await scoresOf(async (question) =>
    (await admin.call('wiki.search', question, { forgiving: true, limit: TOP })).hits.map(({ id }) => id),
  );
  const milliseconds = (performance.now() - started) / questions.length;
  const theirs = await withSql(await newDatabase(''), withFts5);

  // The halves show how much of a lead is chance.
  const row = table('Questions', 'Forgiving', 'FTS5', 'Lead');
  const parts = { All: () => true, Odd: (_, at) => at % 2 === 0, Even: (_, at) => at % 2 === 1 };
  for (const [name, isIn] of Object.entries(parts)) {
    const [own, peer] = [ours, theirs].map(
      (all) => all.filter(isIn).reduce((a, b) => a + b) / all.filter(isIn).length,
    );
    row(name, own.toFixed(3), peer.toFixed(3), `${(100 * (own / peer - 1)).toFixed(1)}%`);
  }
  console.log(`\nA question took ${milliseconds.toFixed(1)} ms on average.`);
});
