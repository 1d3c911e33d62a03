import type { Actor } from '../../../foundation/base/actor.js';
import { runPaced } from '../../../foundation/base/steps.js';
import type { IdReader } from '../../../foundation/ids/id-reader.js';
import { isWithin } from '../../../foundation/ids/namespace.js';
import type { PageList } from '../../pages/page-list.js';
import type { PageSummary } from '../../pages/page.js';
import type { Visibility } from '../../pages/visibility.js';
import { searchForm } from '../analysis/tokenizer.js';
import { PageNames } from './page-names.js';

const LONGEST_TYPED = 1000;

export interface SuggestionOptions {
  readonly namespace?: string;
  /** True by default. */
  readonly forgiving?: boolean;
}

/** Type-ahead on ids and titles. */
export class Suggestions {
  private readonly names = new WeakMap<PageList, { readonly names: PageNames; ready: Promise<void> }>();

  constructor(
    private readonly visibility: Visibility,
    private readonly ids: IdReader,
  ) {}

  /** First the pages whose id or title starts so, then those with a later part or word that does, then near ones. */
  async for(
    actor: Actor,
    typed: string,
    limit: number,
    { namespace = '', forgiving = true }: SuggestionOptions = {},
  ): Promise<PageSummary[]> {
    const view = await this.visibility.listed(actor);
    const [names, within] = [await this.namesIn(view.readable.outOf), this.ids.clean(namespace)];
    const isWanted = ({ key, id }: PageSummary): boolean =>
      view.readable.at(key) !== undefined && isWithin(id, within);
    const found = this.starting(names, typed, limit, isWanted);
    if (!forgiving || found.length === limit) return found;
    const near = await runPaced(names.near(typed.slice(0, LONGEST_TYPED), isWanted));
    return [...new Set([...found, ...near.slice(0, limit)])].slice(0, limit);
  }

  private starting(
    names: PageNames,
    typed: string,
    limit: number,
    isWanted: (page: PageSummary) => boolean,
  ): PageSummary[] {
    const idStart = this.ids.clean(typed) + (/[^:]:$/.test(typed) ? ':' : '');
    const titleStart = searchForm(typed.trimStart());
    const [laterPart, laterWord] = [`:${idStart}`, ` ${titleStart}`];
    const [atStart, further]: [PageSummary[], PageSummary[]] = [[], []];
    for (const page of names.list.inOrder) {
      const title = names.foldedTitleOf(page.key);
      if (!title.includes(titleStart) && !(idStart && page.id.includes(idStart))) continue;
      if (!isWanted(page)) continue;
      if (title.startsWith(titleStart) || (idStart && page.id.startsWith(idStart))) {
        if (atStart.push(page) === limit) break;
      } else if (title.includes(laterWord) || (idStart && page.id.includes(laterPart))) {
        further.push(page);
      }
    }
    return atStart.concat(further).slice(0, limit);
  }

  private async namesIn(list: PageList): Promise<PageNames> {
    const known = this.names.get(list) ?? { names: new PageNames(list), ready: Promise.resolve() };
    this.names.set(list, known);
    const { names } = known;
    if (names.version < list.version) await (known.ready = known.ready.then(() => runPaced(names.follow())));
    return names;
  }
}
