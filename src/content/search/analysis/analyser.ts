import type { Log } from '../../../foundation/base/log.js';
import { sha256 } from '../../../foundation/base/secrets.js';
import { runPaced } from '../../../foundation/base/steps.js';
import { foldCase, toStorable, truncate } from '../../../foundation/base/text.js';
import { TaskTimeout } from '../../../foundation/base/thread-pool.js';
import type { EventBus } from '../../../foundation/events/event-bus.js';
import { namespaceOf } from '../../../foundation/ids/namespace.js';
import type { Settings } from '../../../foundation/settings/settings.js';
import type { Document } from '../../markup/nodes.js';
import { frontMatterOf, titleOf } from '../../markup/sections.js';
import { shownSections, type ShownSection } from '../../markup/shown-text.js';
import { linkWording, referencesOf } from '../../markup/targets.js';
import { walk } from '../../markup/walk.js';
import { asPlainText } from '../../pages/markdown-reader.js';
import type { Page } from '../../pages/page.js';
import type { Trees } from '../../pages/trees.js';
import { aliasIdsIn } from './aliases.js';
import { EntryTerms, type PageTexts } from './entry-terms.js';
import {
  ALIASES,
  entryOf,
  HAS_ALIASES,
  LISTED,
  MAX_VALUE_LENGTH,
  NAMESPACE_LINKS,
  NO_ENTRY,
  RESERVED_KEYS,
  TAG_LINKS,
  UNPARSED,
  type IndexEntry,
  type Metadata,
} from './index-entry.js';
import { labelTerm, LinkTexts } from './link-labels.js';
import { IN_HEADING, IN_NAME, IN_NAMESPACE, inTitleOf } from './marks.js';
import { packShown } from '../snippets/page-text.js';
import { tagPageOf, TAGS, tagsIn } from './tag-ids.js';
import { Tokenizer, wordsOf } from './tokenizer.js';

declare module '../../../foundation/events/wiki-events.js' {
  interface WikiEvents {
    INDEXER_PAGE_ADD: {
      data: {
        readonly page: string;
        readonly tree: Document;
        body: string;
        metadata: Record<string, string[]>;
      };
      result: undefined;
    };
  }
}

// Raise this with any change to what is indexed for a page.
const FORMAT = 8;

const PARSE_ATTEMPTS = 3;

type Analysable = Pick<Page, 'id' | 'text' | 'syntax' | 'meta'>;

export interface Analysis {
  readonly title: string;
  readonly entry: IndexEntry;
  /** The size of the page's links. Past `maxLinkBytes`, the entry lacks the further ones. */
  readonly linkBytes: number;
}

/** Works out what the index should hold about a page. It reads and writes nothing. */
export class Analyser {
  readonly tokenizer: Tokenizer;

  constructor(
    private readonly trees: Trees,
    private readonly events: EventBus,
    private readonly settings: Settings,
    private readonly log: Log,
  ) {
    this.tokenizer = new Tokenizer(settings.stopWords);
  }

  /** Names everything on which the index depends. */
  async version(): Promise<string> {
    const { stopWords, foldAccents, slashSeparates, wordSeparator, startPage, maxNesting, mediaExtensions } =
      this.settings;
    const own = JSON.stringify([
      stopWords,
      foldAccents,
      slashSeparates,
      wordSeparator,
      startPage,
      maxNesting,
      mediaExtensions,
      this.trees.markup.rules.map(({ name }) => name),
    ]);
    const parts = await this.events.filter('INDEXER_VERSION_GET', {
      wikiwire: `${FORMAT}.${sha256(own).slice(0, 8)}`,
    });
    return Object.entries(parts)
      .map(([name, version]) => `${name}=${version}`)
      .sort()
      .join('+');
  }

  /** `inspect` gets the page's tree too, so that it need not parse the page again. */
  async analyse(
    page: Analysable,
    caller = '',
    inspect?: (tree: Document) => Promise<unknown>,
  ): Promise<Analysis> {
    if (!page.text) return { title: '', entry: NO_ENTRY, linkBytes: 0 };
    const read = async (tree: Document): Promise<Analysis> => {
      await inspect?.(tree);
      const title = toStorable(truncate(titleOf(tree), MAX_VALUE_LENGTH));
      return { title, ...(await this.entryOf(page, tree, title)) };
    };
    return this.trees.read(page, read, caller);
  }

  /** For work that no single page may block. A page whose parse keeps timing out is indexed as plain text for now. */
  async analyseWithFallback(page: Page): Promise<Analysis> {
    for (let attempt = 0; attempt < PARSE_ATTEMPTS; attempt++) {
      try {
        return await this.analyse(page);
      } catch (error) {
        if (!(error instanceof TaskTimeout)) throw error;
      }
    }
    const { id, text, syntax, title } = page;
    this.log.error(
      { page: id },
      'a page cannot be parsed in time, and is indexed without its links until it can',
    );
    const tree: Document = {
      type: 'document',
      syntax,
      children: [asPlainText(text)],
      start: 0,
      end: text.length,
    };
    return { title, ...(await this.entryOf(page, tree, title, { [UNPARSED]: [UNPARSED] })) };
  }

  /** Lets plugins rewrite text, of pages and of queries alike, before it is split into words. */
  async prepare(text: string): Promise<string> {
    return (await this.events.filter('INDEXER_TEXT_PREPARE', { text })).text;
  }

  private async entryOf(
    { id, text, meta }: Analysable,
    tree: Document,
    title: string,
    flags: Metadata = {},
  ): Promise<Pick<Analysis, 'entry' | 'linkBytes'>> {
    const { settings } = this;
    const linkTexts = new LinkTexts(id);
    const { pages, namespaces, listed, media, bytes } = await runPaced(
      referencesOf(tree, id, settings, linkTexts.add),
    );
    const stated = joined(frontMatterOf(tree), meta.custom, await hashtagsIn(tree));
    const aliases = aliasIdsIn(stated, id, settings);
    const { body, metadata } = await this.events.filter('INDEXER_PAGE_ADD', {
      page: id,
      tree,
      body: text,
      metadata: {
        title: [title],
        links: [...pages],
        media: [...media],
        creator: [meta.creator],
        contributors: [...meta.contributors],
        ...stated,
      },
    });
    const sections = await shownSections(tree, this.trees.markup.rules, settings);
    const written = await this.prepare(body);
    // A plugin that changes the body says what the page is to be found by.
    const seen = body === text ? await this.prepare(sections.map((each) => each.text).join(' ')) : written;
    const places = await this.placesOf(id, title, sections);
    const terms = new EntryTerms();
    await runPaced(terms.addWords(this.tokenizer, { written, seen, places }));
    await this.addLabels(terms, linkTexts);
    const values = {
      ...metadata,
      ...flags,
      [NAMESPACE_LINKS]: [...namespaces],
      [LISTED]: [...listed],
      [ALIASES]: aliases,
      [HAS_ALIASES]: aliases.length > 0 ? [id] : [],
      [TAG_LINKS]: tagsIn(metadata).map((name) => tagPageOf(name, settings)),
    };
    return { entry: await entryOf(terms, values, packShown(sections)), linkBytes: bytes };
  }

  private async placesOf(
    id: string,
    title: string,
    sections: readonly ShownSection[],
  ): Promise<PageTexts['places']> {
    const headings = sections.flatMap(({ heading }) => (heading === title ? [] : heading)).join(' ');
    return [
      [inTitleOf(wordsOf(title).length), await this.prepare(title)],
      [IN_NAME, await this.prepare(linkWording(id, this.settings))],
      [IN_NAMESPACE, await this.prepare(namespaceOf(id))],
      [IN_HEADING, await this.prepare(headings)],
    ];
  }

  private async addLabels(terms: EntryTerms, { byId }: LinkTexts): Promise<void> {
    for (const [id, text] of byId) {
      const words = wordsOf(await this.prepare(text)).filter((word) => !this.tokenizer.ignores(word));
      terms.add(labelTerm(id, words), 1);
    }
  }
}

async function hashtagsIn({ noteName, children }: Document): Promise<Metadata> {
  const names = new Set<string>();
  if (noteName !== undefined)
    await runPaced(walk(children, (node) => node.type === 'hashtag' && names.add(node.name)));
  return names.size > 0 ? { [TAGS]: [...names] } : {};
}

/** What a page says of itself and what callers have set. Keys that differ only in case are one. */
function joined(stated: Metadata, custom: Metadata, hashtags: Metadata): Record<string, string[]> {
  const byFoldedKey = new Map<string, [string, string[]]>();
  const settable = Object.entries(stated).filter(([key]) => !RESERVED_KEYS.includes(foldCase(key)));
  const tags = settable.flatMap(([key, values]) =>
    foldCase(key) === 'tags' ? [[TAGS, values] as const] : [],
  );
  for (const [key, values] of [
    ...tags,
    ...Object.entries(hashtags),
    ...Object.entries(custom),
    ...settable,
  ]) {
    const [spelling, earlier] = byFoldedKey.get(foldCase(key)) ?? [key, []];
    byFoldedKey.set(foldCase(key), [spelling, [...earlier, ...values]]);
  }
  return Object.fromEntries(byFoldedKey.values());
}
