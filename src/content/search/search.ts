import { z } from 'zod';
import type { Actor } from '../../foundation/base/actor.js';
import { Cursors, type Paging } from '../../foundation/base/cursor.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import type { View, Visibility } from '../pages/visibility.js';
import { Finder, type FinderParts } from './finder.js';
import { HitList, type ScoredPage } from './ranking/hit-list.js';
import { Passages } from './snippets/passages.js';
import { SourceSnippets } from './snippets/source-snippets.js';

export interface Hit extends ScoredPage {
  readonly snippet: string;
  /** That of the snippet's section. Only `ranked` gives it. */
  readonly anchor?: string;
}

export interface Answer {
  readonly total: number;
  readonly hits: readonly Hit[];
  readonly next?: string | undefined;
  /** A query that finds something, if this one finds nothing when it is taken strictly. */
  readonly suggestion?: string | undefined;
}

export interface SearchOptions extends Paging {
  readonly namespace: string;
  readonly forgiving?: boolean;
  /** `page` if not given. */
  readonly kind?: ChangeKind;
}

interface SearchParts extends FinderParts {
  readonly visibility: Visibility;
  readonly events: EventBus;
  /** The same search over the index of files. */
  readonly files?: Search;
}

const SNIPPETS_IN_DOKUWIKI = 15;
const position = z.object({ score: z.number(), id: z.string() });

/** Full-text search over the pages or files that an actor may read. */
export class Search {
  private readonly finder: Finder;

  constructor(private readonly parts: SearchParts) {
    this.finder = new Finder(parts);
  }

  /** One page of hits, best first. */
  async ranked(actor: Actor, query: string, options: SearchOptions): Promise<Answer> {
    const { limit, cursor, namespace, forgiving = false, kind } = options;
    if (kind === 'media' && this.parts.files) return this.parts.files.ranked(actor, query, options);
    const cursors = new Cursors(
      `${forgiving ? 'forgiving ' : ''}${kind === 'media' ? 'file ' : ''}search ${query}`,
      position,
    );
    const after = cursors.decode(cursor);
    const { visibility, index } = this.parts;
    const view = await visibility.listed(actor);
    const found = await this.withEvent(actor, view, query, (text) =>
      this.finder.ranked(view, text, namespace, forgiving),
    );
    const { hits, suggestion, passages = new Passages(index, []) } = found;
    const { items, next } = cursors.page(hits.best(limit + 1, after), limit, ({ item, score }) => ({
      score,
      id: item.id,
    }));
    const best = await passages.best(items.map(({ item }) => item));
    // A page may have been moved into hiding and edited while it was being read.
    const { readable } = index.isAheadOf(view.state) ? await visibility.listed(actor) : view;
    const shown = items.map(({ item, level, score }, at) => {
      const { snippet = '', anchor = '' } = (readable.has(item.key) && best[at]) || {};
      return { item, level, score, snippet, anchor };
    });
    return { total: hits.total, hits: shown, next, suggestion };
  }

  /** Every hit, as DokuWiki scores and excerpts them. */
  async all(actor: Actor, query: string): Promise<readonly Hit[]> {
    const view = await this.parts.visibility.listed(actor);
    const { hits, wanted = [] } = await this.withEvent(actor, view, query, (text) =>
      this.finder.counted(view, text),
    );
    const [best, snippets] = [hits.best(), new SourceSnippets(wanted)];
    const pages = await this.parts.pages.getMany(
      best.slice(0, SNIPPETS_IN_DOKUWIKI).map(({ item }) => item.id),
    );
    return best.map(({ item, level, score }, at) => {
      const page = pages[at];
      return { item, level, score, snippet: page ? snippets.of(page.text) : '' };
    });
  }

  /** A handler may change the query or the hits, or find them itself. */
  private async withEvent<Found extends { readonly hits: HitList }>(
    actor: Actor,
    view: View,
    given: string,
    find: (query: string) => Promise<Found>,
  ): Promise<Partial<Found> & { readonly hits: HitList }> {
    const { events, index } = this.parts;
    if (index.kind === 'media' || !events.has('SEARCH_QUERY_FULLPAGE')) return find(given);
    let found: Partial<Found> = {};
    const matches = await events.createAndTrigger(
      'SEARCH_QUERY_FULLPAGE',
      { actor, query: given },
      async ({ query }) => {
        const { hits } = (found = await find(query));
        return hits.best().map(({ item, score }) => ({ id: item.id, score }));
      },
    );
    return { ...found, hits: HitList.of(view.readable, matches ?? []) };
  }
}
