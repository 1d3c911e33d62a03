import { z } from 'zod';
import type { Actor } from '../../foundation/base/actor.js';
import type { Collation } from '../../foundation/base/collation.js';
import { Cursors, type Paging } from '../../foundation/base/cursor.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { PageList } from './page-list.js';
import { titleInTree, TitleOrder } from './title-order.js';
import type { Visibility } from './visibility.js';

export const TREE_KINDS = ['namespace', 'page', 'media'] as const;

export interface TreeItem {
  readonly kind: (typeof TREE_KINDS)[number];
  readonly id: string;
  readonly title: string;
  /** A namespace's start page, if it has one. */
  readonly start?: string | undefined;
  /** Of a file. */
  readonly size?: number;
  readonly revision?: number;
}

const position = z.object({ kind: z.enum(TREE_KINDS), id: z.string(), title: z.string() });

/** Lists the wiki one level at a time, as far as an actor may read it. */
export class PageTree {
  private readonly orders = new WeakMap<PageList, TitleOrder>();

  constructor(
    private readonly visibility: Visibility,
    private readonly ids: IdReader,
    private readonly collation: Collation,
    private readonly settings: Settings,
    /** What `visibility` lists. */
    private readonly kind: ChangeKind = 'page',
  ) {}

  /** Namespaces, then pages, each by title. */
  async level(
    actor: Actor,
    rawNamespace: string,
    { limit, cursor }: Paging,
  ): Promise<{ items: TreeItem[]; next?: string }> {
    const namespace = this.ids.clean(rawNamespace);
    const cursors = new Cursors(`tree ${namespace}`, position);
    const last = cursors.decode(cursor);
    const { collation, settings, kind } = this;
    const { readable } = await this.visibility.listed(actor);
    const pages = await this.orderOf(readable.outOf).pagesIn(namespace);

    // A namespace's title depends on whether this actor may read its start page.
    const namespaces = (last?.kind === kind ? [] : readable.namespacesIn(namespace))
      .map((id): TreeItem => {
        const start = kind === 'page' ? readable.startOf(id, settings.startPage) : undefined;
        return { kind: 'namespace', id, title: titleInTree(id, start), start: start?.id };
      })
      .sort(collation.byTitle);
    const items = namespaces.slice(collation.placeAfter(namespaces, last));
    const first = collation.placeAfter(pages, last?.kind === kind ? last : undefined);
    for (let at = first, page; items.length <= limit && (page = pages[at]); at++) {
      const own = readable.byId(page.id)?.item;
      const facts = own && kind === 'media' && { size: own.size, revision: own.revision };
      if (own) items.push({ kind, id: own.id, title: titleInTree(own.id, own), ...facts });
    }
    return cursors.page(items, limit, ({ kind, id, title }) => ({ kind, id, title }));
  }

  private orderOf(list: PageList): TitleOrder {
    let order = this.orders.get(list);
    if (!order) this.orders.set(list, (order = new TitleOrder(list, this.collation)));
    return order;
  }
}
