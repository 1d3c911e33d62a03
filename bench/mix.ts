import { escapeXml } from '../src/foundation/base/xml-text.js';
import { partitionPoint } from '../src/foundation/base/lists.js';
import { seededRandom } from './corpus.js';
import { httpRequest } from './load.js';

/** Each kind of call, and how many of a hundred are of it. */
const SHARES = { read: 55, html: 25, search: 15, edit: 4, create: 1 };

/** Joined by hand, since a library would take the cores from the server. */
function call(method, ...texts) {
  const params = texts.map((text) => `<param><value><string>${escapeXml(text)}</string></value></param>`);
  const options = method === 'wiki.putPage' ? '<param><value><struct></struct></value></param>' : '';
  return `<?xml version="1.0"?><methodCall><methodName>${method}</methodName><params>${params.join('')}${options}</params></methodCall>`;
}

/** Draws by Zipf's law: the page of rank n a 1/n as often as the first. Ranks are dealt at random. */
function byPopularity(pages, random) {
  const ranked = pages
    .map((page) => ({ page, lot: random() }))
    .sort((a, b) => a.lot - b.lot)
    .map(({ page }) => page);
  let total = 0;
  const sums = ranked.map((_, rank) => (total += 1 / (rank + 1)));
  return () => {
    const drawn = random() * total;
    return ranked[partitionPoint(sums, (sum) => sum >= drawn)];
  };
}

/** From anywhere in the text, so that common words are common here too. */
function wordOf({ text }, random) {
  const word = /(?<!\p{L})\p{L}{5,}/gu;
  word.lastIndex = Math.floor(random() * text.length);
  return (word.exec(text) ?? word.exec(text))?.[0].toLowerCase() ?? 'wiki';
}

/**
 * The calls of a wiki in use, without end. Each user has `headers`, and may have `isBarred(id)`. A page is always
 * searched for by the same words, unless `newWords`. An edit replaces the last one's line with one at a random place.
 */
export function mixOfCalls(
  url,
  pages,
  users,
  { searchMethod = 'wiki.search', newWords = false, only = Object.keys(SHARES) } = {},
) {
  const kinds = only.flatMap((kind) => Array(SHARES[kind]).fill(kind));
  const random = seededRandom(3);
  const anyOf = (items) => items[Math.floor(random() * items.length)];
  const popular = byPopularity(pages, random);
  const run = Date.now().toString(36);
  let written = 0;
  const withLine = (page) => {
    const at = page.text.indexOf('\n', Math.floor(random() * page.text.length)) + 1;
    return `${page.text.slice(0, at)}${wordOf(page, random)} edit${run}x${written++}\n${page.text.slice(at)}`;
  };
  const queries = new Map();
  const queryFor = (page) => {
    if (newWords || !queries.has(page))
      queries.set(page, wordOf(page, random) + (random() < 0.5 ? '' : ` ${wordOf(page, random)}`));
    return queries.get(page);
  };
  const bodies = {
    read: ({ id }) => call('wiki.getPage', id),
    html: ({ id }) => call('wiki.getPageHTML', id),
    search: (page) => call(searchMethod, queryFor(page)),
    edit: (page) => call('wiki.putPage', page.id, withLine(page)),
    create: (page) => call('wiki.putPage', `${page.id}_${run}_${written}`, withLine(page)),
  };
  return () => {
    const [kind, user] = [anyOf(kinds), anyOf(users)];
    for (;;) {
      const page = kind === 'edit' || kind === 'create' ? anyOf(pages) : popular();
      if (!user.isBarred?.(page.id)) return httpRequest(url, user.headers, bodies[kind](page));
    }
  };
}
