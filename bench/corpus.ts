import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The same series on every run. */
export function seededRandom(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
}

/** One `{"id", "text"}` on each line, perhaps compressed with xz. */
export function readCorpus(file) {
  const bytes = file.endsWith('.xz')
    ? execFileSync('xz', ['-dc', file], { maxBuffer: 2 ** 30 })
    : readFileSync(file);
  return bytes
    .toString()
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

/** Pages of about 1 KB for each section, with headings, lists and links, whose words are as unevenly used as a language's. */
export function generateCorpus(count, sections = 6) {
  const random = seededRandom(1);
  const word = () => `w${Math.floor(60_000 ** random()).toString(36)}ord`;
  const words = (length) => Array.from({ length }, word).join(' ');
  const anyId = () => idOf(Math.floor(random() * count));
  const idOf = (n) => `space${n % 20}:page${n}`;
  const section = () =>
    `===== ${words(3)} =====\n${words(120)} **${words(2)}**\n\n  * [[${anyId()}]] ${words(15)}\n  * ${words(15)}\n`;
  return Array.from({ length: count }, (_, n) => ({
    id: idOf(n),
    text: `====== ${words(3)} ======\n${Array.from({ length: sections }, section).join('\n')}`,
  }));
}

/** Each copy has a namespace, within which its links stay. */
export function copiesOf(corpus, copies) {
  const inCopy = (text, copy) => text.replace(/\[\[\s*:?(?=[\w.-]+:[^/]|(?<=:)\w)/g, `[[:copy${copy}:`);
  return Array.from({ length: copies }, (_, copy) =>
    corpus.map(({ id, text }) => ({ id: `copy${copy}:${id}`, text: inCopy(text, copy) })),
  ).flat();
}

export function writeFileIn(folder, name, content) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
}

/** As DokuWiki keeps them. */
export function writePages(folder, pages) {
  for (const { id, text } of pages)
    writeFileIn(folder, `data/pages/${id.split(':').map(encodeURIComponent).join('/')}.txt`, text);
}

/** Different pages, and different words drawn from their running text, so that common words are common here too. */
export function sample(corpus, count) {
  const random = seededRandom(2);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const [pages, words] = [new Set(), new Set()];
  while (pages.size < Math.min(count, corpus.length)) pages.add(pick(corpus));
  for (let tries = 0; words.size < count && tries < 100 * count; tries++)
    words.add(
      pick(
        pick(corpus)
          .text.toLowerCase()
          .match(/\p{L}{5,}/gu) ?? ['wiki'],
      ),
    );
  return { pages: [...pages], words: [...words] };
}
