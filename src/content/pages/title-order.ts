import type { Collation, Titled } from '../../foundation/base/collation.js';
import { runPaced, sortedInSteps } from '../../foundation/base/steps.js';
import { baseName, namespaceOf } from '../../foundation/ids/namespace.js';
import type { PageList } from './page-list.js';
import type { PageSummary } from './page.js';

interface Level {
  /** That of the list, as far as it has followed it. */
  version: number;
  readonly pages: Titled[];
}

/** What a namespace or a page is called among its neighbours. */
export function titleInTree(id: string, page: PageSummary | undefined): string {
  return page?.title ? page.title : baseName(id);
}

/** The pages of each namespace by title, for all readers. A namespace is sorted once, and then follows the changes. */
export class TitleOrder {
  private readonly levels = new Map<string, Promise<Level>>();

  constructor(
    private readonly list: PageList,
    private readonly collation: Collation,
  ) {}

  /** Those directly in it. The array is changed in place by later calls. */
  async pagesIn(namespace: string): Promise<readonly Titled[]> {
    const sorting = this.levels.get(namespace) ?? this.sort(namespace);
    if (!sorting) return [];
    const level = await sorting;
    const changes = this.list.changesSince(level.version);
    if (!changes) {
      if (this.levels.get(namespace) === sorting) this.levels.delete(namespace);
      return this.pagesIn(namespace);
    }
    level.version = this.list.version;
    for (const id of new Set(changes.map(({ id }) => id)))
      if (namespaceOf(id) === namespace) this.refile(level.pages, id);
    return level.pages;
  }

  /** Undefined for a namespace that holds nothing, so that callers cannot fill the map. */
  private sort(namespace: string): Promise<Level> | undefined {
    const { version } = this.list;
    const within = this.list.within(namespace);
    if (within.length === 0) return undefined;
    const depth = namespace ? namespace.length + 1 : 0;
    const pages = within.filter(({ id }) => !id.includes(':', depth)).map(titled);
    const sorting = runPaced(sortedInSteps(pages, this.collation.byTitle)).then((pages) => ({
      version,
      pages,
    }));
    this.levels.set(namespace, sorting);
    return sorting;
  }

  private refile(pages: Titled[], id: string): void {
    const before = pages.findIndex((page) => page.id === id);
    if (before >= 0) pages.splice(before, 1);
    const page = this.list.withId(id);
    if (page) pages.splice(this.collation.placeAfter(pages, titled(page)), 0, titled(page));
  }
}

function titled(page: PageSummary): Titled {
  return { id: page.id, title: titleInTree(page.id, page) };
}
