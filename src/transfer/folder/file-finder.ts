import { posix } from 'node:path';
import { PAGE_ENDING } from '../../content/markup/markdown/addresses.js';
import { foldCase, toNfc } from '../../foundation/base/text.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import type { Entry } from './entries.js';

const FOLDER_PAGES = ['index', 'readme', '_index'];
/** What a site puts before the paths of its pages. */
const USUAL_BASE =
  /^(?:\.\.|@|@site|docs?|documentation|content|static|public|latest|v?\d[\d.x]*|[a-z]{2}(?:-[a-z]{2,4})?)$/;

interface Route {
  readonly parts: readonly string[];
  readonly entry: Entry;
  readonly isOwn: boolean;
}

/** Finds the file that a link means, as Obsidian or a site generator would. */
export class FileFinder {
  private readonly byPath = new Map<string, Entry[]>();
  /** By kind and last part. */
  private readonly routes = new Map<string, Route[]>();
  private readonly ownFolders: ReadonlySet<string>;

  /** `otherPaths` has the aliases of some of the entries, from the folder's root. */
  constructor(
    entries: readonly Entry[],
    private readonly otherPaths: ReadonlyMap<Entry, readonly string[]>,
    root: string,
  ) {
    this.ownFolders = new Set(routeOf('page', root.replaceAll('\\', '/')));
    for (const entry of entries) {
      const { kind, name } = entry;
      add(this.byPath, keyOf(kind, name), entry);
      for (const path of [name, ...(otherPaths.get(entry) ?? [])]) {
        const parts = routeOf(kind, path);
        add(this.routes, `${kind} ${parts.at(-1) ?? ''}`, { parts, entry, isOwn: path === name });
      }
    }
  }

  /** The file that has this very path, from the page's folder. */
  at(kind: ChangeKind, written: string, page: Entry): Entry | undefined {
    const path = posix
      .join(written.startsWith('/') ? '.' : posix.dirname(page.name), written)
      .replace(/\/$/, '');
    const own = this.byPath.get(keyOf(kind, path)) ?? [];
    const exact =
      own.find(({ name }) => name === path) ?? own.find(({ name }) => name.startsWith(`${path}.`));
    const indexes = kind === 'page' && !PAGE_ENDING.test(path) ? FOLDER_PAGES : [];
    const [index] = indexes.flatMap((name) => this.byPath.get(keyOf(kind, posix.join(path, name))) ?? []);
    return (written.endsWith('/') ? index : undefined) ?? exact ?? own[0] ?? index;
  }

  /** The file that has this address on the built site, or whose path ends so. */
  meant(kind: ChangeKind, path: string, page: Entry, isWiki: boolean): Entry | undefined {
    // On a site, `a/page.md` may be served as `a/page/`, and under its slug.
    const own = [page.name, ...(this.otherPaths.get(page) ?? [])].map((each) =>
      each.replace(PAGE_ENDING, ''),
    );
    const bases = path.startsWith('/')
      ? ['.']
      : isWiki
        ? ['.', posix.dirname(page.name)]
        : [...own.map((each) => posix.dirname(each)), ...own, '.'];
    for (const base of bases) {
      const parts = routeOf(kind, posix.join(base, path));
      const found = this.endingIn(kind, parts).filter(
        (route) => route.parts.length === parts.length && (route.isOwn || !isWiki),
      );
      if (found.length > 0) return (found.find(({ isOwn }) => isOwn) ?? found[0])?.entry;
    }

    // The folder may be only a part of the site, or hold more than the site's pages.
    const parts = routeOf(kind, path);
    if (path.startsWith('./')) return undefined;
    for (let from = 0; from < parts.length; from++) {
      const rest = parts.slice(from);
      const found = this.nearest(this.endingIn(kind, rest), page, isWiki);
      const first = rest[0] ?? '';
      if (found ?? (isWiki || (rest.length <= 2 && !USUAL_BASE.test(first) && !this.ownFolders.has(first))))
        return found;
    }
    return this.endingIn(kind, []).find((route) => route.parts.length === 0)?.entry;
  }

  private endingIn(kind: ChangeKind, ending: readonly string[]): Route[] {
    return (this.routes.get(`${kind} ${ending.at(-1) ?? ''}`) ?? []).filter(({ parts }) =>
      ending.every((part, at) => parts.at(at - ending.length) === part),
    );
  }

  /** Obsidian takes the one nearest to the root. A site with several versions or languages stays within the page's. */
  private nearest(routes: readonly Route[], page: Entry, isWiki: boolean): Entry | undefined {
    const folders = page.name.split('/');
    const distanceOf = ({ entry, parts, isOwn }: Route): number =>
      isWiki
        ? parts.length + (isOwn ? 0 : 1000)
        : -entry.name.split('/').findIndex((part, at) => part !== folders[at]);
    const [best, ...others] = routes
      .map((route) => ({ ...route, distance: distanceOf(route) }))
      .sort((a, b) => a.distance - b.distance);
    const isClear =
      isWiki || !others.some(({ entry, distance }) => entry !== best?.entry && distance === best?.distance);
    return isClear ? best?.entry : undefined;
  }
}

function add<Item>(table: Map<string, Item[]>, key: string, item: Item): void {
  if (!table.get(key)?.push(item)) table.set(key, [item]);
}

function keyOf(kind: ChangeKind, path: string): string {
  return `${kind} ${foldCase(toNfc(kind === 'page' ? path.replace(PAGE_ENDING, '') : path))}`;
}

/** The parts of a path as a site's address has them: with hyphens for blanks, and no number that only orders files. */
function routeOf(kind: ChangeKind, path: string): string[] {
  const parts = keyOf(kind, path)
    .slice(`${kind} `.length)
    .split('/')
    .filter((part) => part !== '' && part !== '.');
  if (kind === 'media') return parts;
  if (FOLDER_PAGES.includes(parts.at(-1) ?? '')) parts.pop();
  return parts.map((part) => part.replace(/^\d{1,3}[-_](?=\D)/, '').replace(/\s+/g, '-'));
}
