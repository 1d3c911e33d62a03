import { LONG_TEXT } from '../../foundation/base/text-sizes.js';
import type { Log } from '../../foundation/base/log.js';
import { inOneStep, runPaced } from '../../foundation/base/steps.js';
import type { Source } from '../../foundation/base/syntax.js';
import { TaskOutOfMemory, type ThreadPool } from '../../foundation/base/thread-pool.js';
import type { Settings } from '../../foundation/settings/settings.js';
import { unpackNodes } from '../markup/markdown/packing.js';
import { type MarkdownRules, TooMuchWork } from '../markup/markdown/reading.js';
import type { Markup } from '../markup/markup.js';
import type { Document, Node } from '../markup/nodes.js';
import { withPlainLineEnds } from '../markup/offsets.js';
import { BUILT_IN_RULES } from '../markup/rules/index.js';
import type parseMarkdown from './markdown-task.js';

/** The budget for a parse on the event loop, which then takes a few milliseconds at worst. */
const INLINE_WORK = 5000;

/** Parses Markdown. The library cannot pause, so all but short and simple texts go to a thread. */
export class MarkdownReader {
  private library: ReturnType<typeof loadLibrary> | undefined;

  constructor(
    private readonly markup: Markup,
    private readonly settings: Settings,
    private readonly threads: ThreadPool,
    private readonly log: Log,
  ) {}

  async parse({ text, meta }: Source, caller: string): Promise<Document> {
    const noteName = meta?.noteName;
    const { readMarkdown, documentOf } = await (this.library ??= loadLibrary());
    const [plain, rules] = [withPlainLineEnds(text), this.rules(noteName !== undefined)];
    const blocks =
      (await parseInline(plain, () => readMarkdown(plain, rules, INLINE_WORK))) ??
      (await this.parseOnThread(plain, rules, caller));
    const tree = await runPaced(documentOf(blocks, text, this.markup, this.settings));
    return noteName === undefined ? tree : { ...tree, noteName };
  }

  private async parseOnThread(text: string, rules: MarkdownRules, caller: string): Promise<Node[]> {
    const { length } = text;
    try {
      const options = { caller, length, failure: 'a Markdown text was not parsed' };
      const packets = await this.threads.run<typeof parseMarkdown>('markdown', { text, rules }, options);
      return await runPaced(unpackNodes(packets));
    } catch (error) {
      if (!(error instanceof TaskOutOfMemory)) throw error;
      this.log.warn({ length }, 'a Markdown text took too much memory, and is shown as it is');
      return [asPlainText(text)];
    }
  }

  private rules(isNote: boolean): MarkdownRules {
    const {
      foldAccents,
      slashSeparates,
      wordSeparator,
      mediaExtensions,
      maxNesting,
      maxMarkupNodes,
      maxMetaValues,
    } = this.settings;
    const openers = this.markup.rules
      .filter((rule) => !BUILT_IN_RULES.includes(rule))
      .map(({ opener }) => opener);
    return {
      foldAccents,
      slashSeparates,
      wordSeparator,
      mediaExtensions,
      maxNesting,
      maxMarkupNodes,
      maxMetaValues,
      openers,
      isNote,
    };
  }
}

async function loadLibrary(): Promise<
  typeof import('../markup/markdown/read.js') & typeof import('../markup/markdown/document.js')
> {
  return {
    ...(await import('../markup/markdown/read.js')),
    ...(await import('../markup/markdown/document.js')),
  };
}

/** Undefined if the text is too long or too intricate for the event loop. */
async function parseInline(text: string, parse: () => Node[]): Promise<Node[] | undefined> {
  if (text.length > LONG_TEXT) return undefined;
  try {
    return await runPaced(inOneStep(parse));
  } catch (error) {
    if (error instanceof TooMuchWork) return undefined;
    throw error;
  }
}

/** Stands in for a text that cannot be parsed. */
export function asPlainText(text: string): Node {
  return { type: 'code', kind: 'indented', language: '', filename: '', text, start: 0, end: text.length };
}
