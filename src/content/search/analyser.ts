import { sha256 } from '../../foundation/base/secrets.js';
import { forEachInSteps, runPaced } from '../../foundation/base/steps.js';
import type { Source } from '../../foundation/base/syntax.js';
import { foldCase, truncate } from '../../foundation/base/text.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import { namespaceOf } from '../../foundation/ids/namespace.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Document } from '../markup/nodes.js';
import { frontMatterOf, titleOf } from '../markup/sections.js';
import { shownSections, type ShownSection } from '../markup/shown-text.js';
import { linkWording, referencesOf } from '../markup/targets.js';
import type { Page } from '../pages/page.js';
import type { Trees } from '../pages/trees.js';
import {
  BUILT_IN_KEYS,
  entryOf,
  MAX_VALUE_LENGTH,
  NAMESPACE_LINKS,
  NO_ENTRY,
  packEntry,
  TAG_LINKS,
  type IndexEntry,
  type Metadata,
  type PackedEntry,
} from './index-entry.js';
import { labelsOf, labelTerm } from './link-labels.js';
import { IN_HEADING, IN_NAME, IN_NAMESPACE, inTitleOf, marksOf } from './marks.js';
import { packShown } from './page-text.js';
import { tagPageOf, TAGS, tagsIn } from './tag-ids.js';
import { type TermCounts } from './terms.js';
import { Tokenizer, wordsOf } from './tokenizer.js';

declare module '../../foundation/events/wiki-events.js' {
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

const RESERVED_KEYS = [...BUILT_IN_KEYS, 'ns'];

// Raise this with any change to what is indexed for a page.
const FORMAT = 4;

export interface Analysis {
  readonly title: string;
  readonly entry: IndexEntry;
}

/** Works out what the index should hold about a page. It reads and writes nothing. */
export class Analyser {
  readonly tokenizer: Tokenizer;

  constructor(
    private readonly trees: Trees,
    private readonly events: EventBus,
    private readonly settings: Settings,
  ) {
    this.tokenizer = new Tokenizer(settings.stopWords);
  }

  /** Names everything on which the index depends. */
  async version(): Promise<string> {
    const { stopWords, foldAccents, slashSeparates, startPage, maxNesting, mediaExtensions } = this.settings;
    const own = JSON.stringify([
      stopWords,
      foldAccents,
      slashSeparates,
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

  async analyse(
    { id, text, syntax = 'dokuwiki', meta }: Pick<Page, 'id' | 'text' | 'meta'> & Partial<Source>,
    caller = '',
  ): Promise<Analysis> {
    if (!text) return { title: '', entry: NO_ENTRY };
    return this.trees.read(
      { id, text, syntax },
      async (tree) => {
        const title = truncate(titleOf(tree), MAX_VALUE_LENGTH);
        const { pages, namespaces, media } = await runPaced(referencesOf(tree, id, this.settings));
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
            ...joined(frontMatterOf(tree), meta.custom),
          },
        });
        const sections = await shownSections(tree, this.trees.markup.rules, this.settings);
        const written = await this.countWords(body);
        // A plugin that changes the body says what the page is to be found by.
        const seen =
          body === text ? await this.countWords(sections.map((each) => each.text).join(' ')) : written;
        const forRanking = await runPaced(marksOf(written, seen, await this.placesOf(id, title, sections)));
        await this.addLabels(forRanking, tree, id);
        const values = {
          ...metadata,
          [NAMESPACE_LINKS]: [...namespaces],
          [TAG_LINKS]: tagsIn(metadata).map((name) => tagPageOf(name, this.settings)),
        };
        return {
          title,
          entry: { ...(await runPaced(entryOf(written, values, forRanking))), shown: packShown(sections) },
        };
      },
      caller,
    );
  }

  /** The same, ready to store. */
  async analysePacked(
    page: Pick<Page, 'id' | 'text' | 'syntax' | 'meta'>,
    caller = '',
  ): Promise<{ title: string; entry: PackedEntry }> {
    const { title, entry } = await this.analyse(page, caller);
    return { title, entry: await runPaced(packEntry(entry)) };
  }

  /** What `analyse` gives as `shown`, for a page whose entry lacks it. */
  shownOf(page: Pick<Page, 'id' | 'text' | 'syntax'>, caller: string): Promise<string> {
    const { rules } = this.trees.markup;
    return this.trees.read(
      page,
      async (tree) => packShown(await shownSections(tree, rules, this.settings)),
      caller,
    );
  }

  async countWords(text: string): Promise<Map<string, number>> {
    return runPaced(this.tokenizer.count(await this.prepare(text)));
  }

  /** Lets plugins rewrite text, of pages and of queries alike, before it is split into words. */
  async prepare(text: string): Promise<string> {
    return (await this.events.filter('INDEXER_TEXT_PREPARE', { text })).text;
  }

  private async placesOf(id: string, title: string, sections: readonly ShownSection[]): Promise<TermCounts> {
    const places = new Map<string, number>();
    for (const [place, text] of [
      [inTitleOf(wordsOf(title).length), title],
      [IN_NAME, linkWording(id, this.settings)],
      [IN_NAMESPACE, namespaceOf(id)],
      [IN_HEADING, sections.flatMap(({ heading }) => (heading === title ? [] : heading)).join(' ')],
    ] as const) {
      const words = (await this.countWords(text)).keys();
      await runPaced(forEachInSteps(words, (word) => places.set(word, (places.get(word) ?? 0) | place)));
    }
    return places;
  }

  private async addLabels(terms: Map<string, number>, tree: Document, id: string): Promise<void> {
    for (const [target, labels] of await runPaced(labelsOf(tree, id, this.settings))) {
      terms.set(labelTerm(target), 1);
      for (const word of wordsOf(await this.prepare(labels)))
        if (!this.tokenizer.ignores(word)) terms.set(labelTerm(target, word), 1);
    }
  }
}

/** What a page says of itself and what callers have set. Keys that differ only in case are one. */
function joined(stated: Metadata, custom: Metadata): Record<string, string[]> {
  const byFoldedKey = new Map<string, [string, string[]]>();
  const settable = Object.entries(stated).filter(([key]) => !RESERVED_KEYS.includes(foldCase(key)));
  const tags = settable.flatMap(([key, values]) =>
    foldCase(key) === 'tags' ? [[TAGS, values] as const] : [],
  );
  for (const [key, values] of [...tags, ...Object.entries(custom), ...settable]) {
    const [spelling, earlier] = byFoldedKey.get(foldCase(key)) ?? [key, []];
    byFoldedKey.set(foldCase(key), [spelling, [...earlier, ...values]]);
  }
  return Object.fromEntries(byFoldedKey.values());
}
