import { pageTarget } from '../src/content/markup/targets.js';
import { seededRandom } from './corpus.js';

const ID_RULES = {
  foldAccents: true,
  slashSeparates: false,
  wordSeparator: '_',
  startPage: 'start',
  maxIdLength: 255,
};
const LINK = /\[\[([^[\]|>\n]+)\|([^[\]{}\n]+)\]\]/g;
const WORDS = /[\p{L}\p{N}]+/gu;

const identity = ({ target, label }) => `${target} ${label.toLowerCase()}`;

function linkOf(written, label, from) {
  const target = pageTarget({ kind: 'page', target: written.trim() }, from, ID_RULES)?.candidates[0];
  return { target, label: label.match(WORDS)?.join(' ') ?? '' };
}

/** Different labels of two to four words, each with the page that it leads to. */
export function sampleLabels(corpus, count, seed) {
  const ids = new Set(corpus.map(({ id }) => id));
  const links = corpus.flatMap(({ id, text }) =>
    Array.from(text.matchAll(LINK), ([, written, label]) => linkOf(written, label, id)).filter(
      ({ target, label }) => target !== id && ids.has(target) && /^\S+( \S+){1,3}$/.test(label),
    ),
  );
  const random = seededRandom(seed);
  return [...new Map(links.map((link) => [identity(link), link])).values()]
    .map((link) => ({ link, order: random() }))
    .sort((a, b) => a.order - b.order)
    .slice(0, count)
    .map(({ link }) => link);
}

/** The corpus with plain text in place of every link that has one of these labels and its target. */
export function withoutLinks(corpus, links) {
  const unwanted = new Set(links.map(identity));
  return corpus.map(({ id, text }) => ({
    id,
    text: text.replace(LINK, (whole, written, label) =>
      unwanted.has(identity(linkOf(written, label, id))) ? label : whole,
    ),
  }));
}

/** For each way of typing, what it makes of the labels that it changes. */
export function waysOfTyping(links, seed) {
  const random = seededRandom(seed);
  const mistype = (label) => {
    const longest = label.split(' ').reduce((a, b) => (b.length > a.length ? b : a));
    if (longest.length < 5) return label;
    const at = 1 + Math.floor(random() * (longest.length - 2));
    const middle = random() < 0.5 ? longest[at + 1] : longest[at + 1] + longest[at];
    return label.replace(longest, longest.slice(0, at) + middle + longest.slice(at + 2));
  };
  const cutShort = (label) => label.replace(/\S{5,}$/, (word) => word.slice(0, Math.ceil(word.length * 0.6)));
  const changed = (change) =>
    links.flatMap(({ label, target }) => {
      const query = change(label);
      return query === label ? [] : { query, target };
    });
  return {
    'As written': links.map(({ label, target }) => ({ query: label, target })),
    'Without its accents': changed(withoutAccents),
    'With a letter dropped or swapped': changed(mistype),
    'Last word unfinished': changed(cutShort),
  };
}

export function withoutAccents(text) {
  return text.normalize('NFD').replace(/\p{M}/gu, '');
}
