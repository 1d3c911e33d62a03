import type { HLJSApi, LanguageFn } from 'highlight.js';
import { runPaced } from '../../foundation/base/steps.js';
import type { Code, Node } from '../markup/nodes.js';
import { GRAMMAR_NAMES } from './grammar-names.js';
import { eachInTime } from './time-limit.js';

const MAX_BLOCK_LENGTH = 32 * 1024;
const MAX_PAGE_LENGTH = 256 * 1024;
const MAX_LANGUAGES_PER_PAGE = 16;

/** By grammar, the names that DokuWiki's pages use for it and that the library lacks or takes otherwise. */
const DOKUWIKI_NAMES = {
  bash: 'shell ksh',
  xml: 'html4strict html5 xslt',
  cpp: 'cpp-qt',
  javascript: 'jquery ecmascript',
  python: 'python3',
  ruby: 'rails',
  ini: 'conf cfg systemd',
  dos: 'batch winbatch',
  sql: 'mysql tsql plsql sqlite oracle11',
  java: 'java5',
  x86asm: 'asm',
  r: 'rsplus',
  lisp: 'elisp',
  apache: 'htaccess',
};
const GRAMMAR_BY_NAME = new Map(
  [GRAMMAR_NAMES, DOKUWIKI_NAMES]
    .flatMap((table) => Object.entries(table))
    .flatMap(([grammar, names]) => names.split(' ').map((name) => [name, grammar] as const)),
);

/** Marks up code with classes. What is too long or too slow for that stays plain. */
export class Highlighter {
  private library: Promise<HLJSApi> | undefined;

  /** Adds the HTML of each block that it could do. False if time ran out, which it may not the next time. */
  async highlight(blocks: readonly Code[], into: Map<Node, string>): Promise<boolean> {
    if (blocks.length === 0) return true;
    const highlighter = await (this.library ??= loadLibrary());
    const used = new Set<string>();
    const chosen = new Map<Code, string>();
    let lengthLeft = MAX_PAGE_LENGTH;
    for (const block of blocks) {
      const grammar = GRAMMAR_BY_NAME.get(block.language.toLowerCase());
      if (!grammar || block.text.length > MAX_BLOCK_LENGTH) continue;
      // Even an empty block has a cost.
      if ((lengthLeft -= block.text.length + 100) < 0 || used.add(grammar).size > MAX_LANGUAGES_PER_PAGE)
        break;
      await loadGrammar(highlighter, grammar);
      chosen.set(block, grammar);
    }
    return runPaced(
      eachInTime(chosen, ([block, language]) => {
        const html = highlighter.highlight(block.text, { language, ignoreIllegals: true }).value;
        if (textOf(html) === block.text) into.set(block, html);
      }),
    );
  }
}

async function loadLibrary(): Promise<HLJSApi> {
  const { default: core } = await import('highlight.js/lib/core');
  const highlighter = core.newInstance();
  // Other grammars embed these, and would otherwise mark up a text by what happens to be loaded.
  for (const name of ['bash', 'css', 'javascript', 'xml']) await loadGrammar(highlighter, name);
  return highlighter;
}

async function loadGrammar(highlighter: HLJSApi, name: string): Promise<void> {
  if (highlighter.listLanguages().includes(name)) return;
  const { default: grammar } = (await import(`highlight.js/lib/languages/${name}`)) as {
    default: LanguageFn;
  };
  highlighter.registerLanguage(name, grammar);
  // This compiles it, which must not be interrupted.
  highlighter.highlight('', { language: name });
}

const ESCAPED: Readonly<Record<string, string>> = {
  '&amp;': '&',
  '&lt;': '<',
  '&gt;': '>',
  '&quot;': '"',
  '&#x27;': "'",
};

function textOf(html: string): string {
  return html.replace(/<span class="[\w -]+">|<\/span>|&[#\w]+;/g, (found) => ESCAPED[found] ?? '');
}
