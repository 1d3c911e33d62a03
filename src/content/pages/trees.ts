import type { ParseLimiter } from '../../foundation/base/parse-limiter.js';
import { runPaced } from '../../foundation/base/steps.js';
import type { Source } from '../../foundation/base/syntax.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import type { Markup } from '../markup/markup.js';
import type { Document } from '../markup/nodes.js';
import type { MarkdownReader } from './markdown-reader.js';

type PageSource = Source & { readonly id: string };
type Work<Result> = (tree: Document) => Result | Promise<Result>;

/** Parses pages without holding up other calls, or letting many large trees exist at once. */
export class Trees {
  constructor(
    readonly markup: Markup,
    private readonly markdown: MarkdownReader,
    private readonly events: EventBus,
    private readonly parseLimiter: ParseLimiter,
  ) {}

  /** The tree as readers see it, after plugins have had their say on the text. */
  async read<Result>(page: PageSource, work: Work<Result>, caller = ''): Promise<Result> {
    return this.readAsWritten(await this.preprocessed(page), work, caller);
  }

  /** The same without waiting for a permit, for a caller that holds one and bounds its own work. */
  async parse(page: PageSource, caller: string): Promise<Document> {
    return this.treeOf(await this.preprocessed(page), caller);
  }

  /** A tree whose offsets are sure to hold for the text. A long text first waits for a permit. */
  readAsWritten<Result>(source: Source, work: Work<Result>, caller = ''): Promise<Result> {
    return this.parseLimiter.run(caller, source.text.length, async () =>
      work(await this.treeOf(source, caller)),
    );
  }

  private async preprocessed({ id, text, syntax, meta }: PageSource): Promise<Source> {
    return {
      text: (await this.events.filter('PARSER_WIKITEXT_PREPROCESS', { id, syntax, text })).text,
      syntax,
      meta,
    };
  }

  private treeOf(source: Source, caller: string): Promise<Document> {
    return source.syntax === 'markdown'
      ? this.markdown.parse(source, caller)
      : runPaced(this.markup.parse(source.text));
  }
}
