import { z } from 'zod';
import type { Actor } from '../../foundation/base/actor.js';
import { Cursors, type Paging } from '../../foundation/base/cursor.js';
import { compareText, partitionPoint } from '../../foundation/base/lists.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import { baseName } from '../../foundation/ids/namespace.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { PageSummary } from './page.js';
import type { Visibility } from './visibility.js';

export const TREE_KINDS = ['namespace', 'page'] as const;

export interface TreeItem {
  readonly kind: (typeof TREE_KINDS)[number];
  readonly id: string;
  readonly title: string;
  /** A namespace's start page, if it has one. */
  readonly start?: string | undefined;
}

const position = z.tuple([z.enum(TREE_KINDS), z.string()]);

/** What a namespace or a page is called among its neighbours. */
export function titleInTree(id: string, page: PageSummary | undefined): string {
  return page?.title ? page.title : baseName(id);
}

/** Lists the wiki one level at a time, as far as an actor may read it. */
export class PageTree {
  constructor(
    private readonly visibility: Visibility,
    private readonly ids: IdReader,
    private readonly settings: Settings,
  ) {}

  /** Namespaces, then pages, each in id order. */
  async level(
    actor: Actor,
    rawNamespace: string,
    { limit, cursor }: Paging,
  ): Promise<{ items: TreeItem[]; next?: string }> {
    const namespace = this.ids.clean(rawNamespace);
    const cursors = new Cursors(`tree ${namespace}`, position);
    const [kind, after] = cursors.decode(cursor) ?? ['namespace', ''];
    const { readable } = await this.visibility.listed(actor);

    const all = kind === 'namespace' ? readable.namespacesIn(namespace) : [];
    const first = partitionPoint(all, (id) => compareText(id, after) > 0);
    const items = all.slice(first, first + limit + 1).map((id): TreeItem => {
      const start = readable.startOf(id, this.settings.startPage);
      return { kind: 'namespace', id, title: titleInTree(id, start), start: start?.id };
    });
    for (const page of readable.pagesIn(namespace, limit + 1 - items.length, kind === 'page' ? after : ''))
      items.push({ kind: 'page', id: page.id, title: titleInTree(page.id, page) });
    return cursors.page(items, limit, (item) => [item.kind, item.id]);
  }
}
