import type { StateBlock } from 'markdown-it';
import { type BlockRule, isCode, lineAt, readWithin, startOf } from './block-rules.js';
import { readingOf } from './reading.js';
import { type Tag, tagAt } from './tags.js';

// What stands between a component's tags is Markdown, however it is indented and whatever is on the next line.

const HAS_TAGS = /<[A-Z]|\{\{[<%]|=\{|\smarkdown[\s=>]/;
const CLOSING_TAG = /(?:<|\{\{[<%]\s?)\/\s?([\w./-]{1,60})/g;
/** A block of HTML that ends at a blank line. A comment or a script must not be cut short. */
const PLAIN_HTML = /^<\/?(?!script|style|pre|textarea)[a-z]/;

interface Components {
  /** The names that some closing tag has. */
  readonly closed: ReadonlySet<string>;
  depth: number;
}

const known = new WeakMap<StateBlock, Components | false>();

function componentsOf(state: StateBlock): Components | false {
  let components = known.get(state);
  if (components !== undefined) return components;
  const names = (): string[] =>
    Array.from(state.src.matchAll(CLOSING_TAG), ([, name = '']) => name.toLowerCase());
  components = HAS_TAGS.test(state.src) && { closed: new Set(names()), depth: 0 };
  known.set(state, components);
  return components;
}

/** The tags that begin on a line, with their offsets, if nothing else is there. The last may end on a later line. */
function tagsFrom(
  state: StateBlock,
  line: number,
  end: number,
): { tags: [Tag, number][]; next: number } | undefined {
  const tags: [Tag, number][] = [];
  let [at, last] = [startOf(state, line), line];
  while (at < (state.eMarks[last] ?? 0)) {
    const tag = '<{'.includes(state.src.charAt(at)) && tagAt(state.src, at, readingOf(state));
    if (!tag) return undefined;
    readingOf(state).take(0);
    tags.push([tag, at]);
    at = state.skipSpaces(at + tag.text.length);
    while (last < end && (state.eMarks[last] ?? 0) < at) last++;
  }
  return last < end && tags.length > 0 ? { tags, next: last + 1 } : undefined;
}

export const tagLine: BlockRule = (state, line, end, silent) => {
  // Most lines are settled without a search of the text. An indent is code, except within a component.
  const mayBeOurs = isCode(state, line)
    ? (known.get(state) || { depth: 0 }).depth > 0
    : '<{'.includes(state.src.charAt(startOf(state, line)));
  const components = mayBeOurs && componentsOf(state);
  if (!components) return false;
  const found = tagsFrom(state, line, end);
  if (silent) return found !== undefined;
  if (found) {
    for (const [tag, at] of found.tags) {
      Object.assign(state.push('tag', '', 0), { map: [line, found.next], meta: { tag, at } });
      if (!tag.isElement && tag.role !== 'alone' && components.closed.has(tag.name))
        components.depth = Math.max(components.depth + (tag.role === 'opens' ? 1 : -1), 0);
    }
    state.line = found.next;
    return true;
  }
  if (isCode(state, line)) return (indented(state, line, end), true);

  if (!PLAIN_HTML.test(lineAt(state, line))) return false;
  for (let next = line + 1; next < end && lineAt(state, next); next++)
    if (tagsFrom(state, next, end)) return (readWithin(state, line, next), true);
  return false;
};

/** It counts as a level, so that ever deeper indents meet the limit on nesting. */
function indented(state: StateBlock, line: number, end: number): void {
  state.level++;
  readWithin(state, line, end, state.sCount[line]);
  state.level--;
}
