const BLOCKS = 'p, li, td, th, pre, dt, dd, h1, h2, h3, h4, h5, h6';
const HEADINGS = ':is(h1, h2, h3, h4, h5, h6)[id]';
const MOST_WORDS = 12;
const MOST_MARKS = 1000;
/** Scripts that put no space between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}]/u;

/** The words that the wiki has marked in a snippet. They are spelled as the page has them, unlike the query's. */
export function wordsIn(snippet: string): string {
  const marks = new DOMParser().parseFromString(snippet, 'text/html').querySelectorAll('strong');
  return [...new Set(Array.from(marks, ({ textContent }) => textContent.toLowerCase()))].join(' ');
}

/** Marks `words` in a page. The best passage, in the section `anchor` if it has one, gets the id `Passage`. */
export function markWords(page: DocumentFragment, words: string, anchor: string): void {
  const wanted = words.match(/[\p{L}\p{M}\p{N}]+/gu)?.slice(0, MOST_WORDS) ?? [];
  if (wanted.length === 0) return;
  const longestFirst = wanted.sort((a, b) => b.length - a.length);
  const pattern = new RegExp(
    longestFirst.map((word) => (UNSPACED.test(word) ? word : `(?<![\\p{L}\\p{N}])${word}`)).join('|'),
    'iu',
  );
  const passages = new Map<Element | null, { first: HTMLElement; words: Set<string>; isMeant: boolean }>();
  const walker = document.createTreeWalker(page, NodeFilter.SHOW_TEXT | NodeFilter.SHOW_ELEMENT);
  let section = '';
  for (let marks = 0, node; marks < MOST_MARKS && (node = walker.nextNode());) {
    if (node instanceof Element && node.matches(HEADINGS)) section = node.id;
    const found = node instanceof Text ? pattern.exec(node.data) : null;
    if (!found) continue;
    const mark = document.createElement('mark');
    const range = new Range();
    range.setStart(node, found.index);
    range.setEnd(node, found.index + found[0].length);
    range.surroundContents(mark);
    walker.currentNode = mark.firstChild ?? mark;
    marks++;
    const block = mark.closest(BLOCKS);
    const passage = passages.get(block) ?? { first: mark, words: new Set(), isMeant: section === anchor };
    passages.set(block, passage);
    passage.words.add(found[0].toLowerCase());
  }
  const [best] = [...passages.values()].sort(
    (a, b) => Number(b.isMeant) - Number(a.isMeant) || b.words.size - a.words.size,
  );
  if (best && (best.isMeant || !anchor)) best.first.id = 'Passage';
}
