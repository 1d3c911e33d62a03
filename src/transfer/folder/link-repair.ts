import { posix } from 'node:path';
import {
  decoded,
  isPath,
  PAGE_ENDING,
  readUrl,
  readWikiTarget,
  relativePath,
} from '../../content/markup/markdown/addresses.js';
import { type Addressed, isWikiLink, labelling } from '../../content/markup/markdown/respell.js';
import type { Document } from '../../content/markup/nodes.js';
import { type Replacement, withReplacements } from '../../content/markup/replacements.js';
import { pageTarget } from '../../content/markup/targets.js';
import { walk } from '../../content/markup/walk.js';
import type { Steps } from '../../foundation/base/steps.js';
import { foldCase, splitOnce, toNfc } from '../../foundation/base/text.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import { resolveId } from '../../foundation/ids/resolve.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Entry } from './entries.js';

const FOLDER_PAGES = ['index', 'readme', '_index'];

export interface Repair {
  readonly text: string;
  /** The addresses that lead to nothing in the folder. */
  readonly broken: readonly string[];
}

/**
 * Rewrites as paths the links that the wiki could not resolve: to a note or an image by its name alone, to a
 * folder's index, or to a file whose id had to be numbered. A path works both in the folder and in the wiki.
 */
export class LinkRepair {
  private readonly ids = new Set<string>();
  /** By kind and last part of the path, without letter case or a page's ending. */
  private readonly byName = new Map<string, Entry[]>();
  private readonly byPath = new Map<string, Entry[]>();

  constructor(
    entries: readonly Entry[],
    private readonly settings: Settings,
  ) {
    for (const entry of entries) {
      const { kind, id, name } = entry;
      this.ids.add(`${kind} ${id}`);
      for (const [table, key] of [
        [this.byName, keyOf(kind, posix.basename(name))],
        [this.byPath, keyOf(kind, name)],
      ] as const)
        if (!table.get(key)?.push(entry)) table.set(key, [entry]);
    }
  }

  *repair(page: Entry, text: string, tree: Document): Steps<Repair> {
    const replacements: Replacement[] = [];
    const broken = new Set<string>();
    yield* walk(tree.children, (each) => {
      if (!('address' in each) || !each.address || each.address.start === each.address.end) return;
      const node = each as Addressed;
      const [kind, isWiki] = [node.type === 'media' ? 'media' : 'page', isWikiLink(text, node)] as const;
      const written = text.slice(node.address.start, node.address.end);
      const path = isWiki ? written : decoded(written.replace(/\\(?=[^\w\s])/g, ''));
      const reached = this.idsFor(node, page.id).find((id) => this.ids.has(`${kind} ${id}`));
      const meant = this.at(kind, posix.join(path.startsWith('/') ? '.' : posix.dirname(page.name), path));
      if (reached && (!meant || meant.id === reached)) return;
      const found = meant ?? this.named(kind, path, isWiki);
      // An id may name a page that the wiki has already.
      if (!found && (isPath(path) || !path.includes(':'))) broken.add(path);
      if (found) replacements.push(...this.leadingTo(found, page, text, node));
    });
    return { text: withReplacements(text, replacements), broken: [...broken] };
  }

  private idsFor({ type, target }: Pick<Addressed, 'type' | 'target'>, from: string): readonly string[] {
    if (type === 'media') return [resolveId(splitOnce(target, '#')[0], from, this.settings)];
    return pageTarget({ kind: 'page', target }, from, this.settings)?.candidates ?? [];
  }

  private at(kind: ChangeKind, written: string): Entry | undefined {
    const path = written.replace(/\/$/, '');
    const own = this.byPath.get(keyOf(kind, path)) ?? [];
    const exact =
      own.find(({ name }) => name === path) ?? own.find(({ name }) => name.startsWith(`${path}.`));
    const indexes = kind === 'page' && !PAGE_ENDING.test(path) ? FOLDER_PAGES : [];
    const [index] = indexes.flatMap((name) => this.byPath.get(keyOf(kind, posix.join(path, name))) ?? []);
    return (written.endsWith('/') ? index : undefined) ?? exact ?? own[0] ?? index;
  }

  /** The file whose path has this ending. Of several, Obsidian takes the one nearest to the root. */
  private named(kind: ChangeKind, path: string, isWiki: boolean): Entry | undefined {
    if (path.startsWith('.')) return undefined;
    const ending = keyOf(kind, `/${path.replace(/^\/|\/$/g, '')}`).slice(`${kind} `.length);
    const found = (this.byName.get(keyOf(kind, posix.basename(path))) ?? [])
      .filter(({ name }) => keyOf(kind, `/${name}`).endsWith(ending))
      .sort((a, b) => a.name.split('/').length - b.name.split('/').length);
    return isWiki || found.length === 1 ? found[0] : undefined;
  }

  private leadingTo(file: Entry, page: Entry, text: string, node: Addressed): Replacement[] {
    const isWiki = isWikiLink(text, node);
    const byName = relativePath(page.name.split('/').slice(0, -1), file.name.split('/'));
    const spelled = isWiki
      ? byName.replace(PAGE_ENDING, '')
      : byName.replace(/[\s%#?&()<>"'\\|]/g, percentEncoded);
    const { kind, target } = isWiki
      ? readWikiTarget(spelled, this.settings)
      : readUrl(spelled, this.settings);
    const resolvesToTarget =
      (kind === 'file') === (file.kind === 'media') &&
      this.idsFor({ type: node.type, target }, page.id)[0] === file.id;
    if (resolvesToTarget) return [{ ...node.address, text: spelled }];
    const byId =
      relativePath(page.id.split(':').slice(0, -1), file.id.split(':')) + (file.kind === 'page' ? '.md' : '');
    const wording = posix.basename(text.slice(node.address.start, node.address.end));
    return [
      { ...node.address, text: byId },
      ...(isWiki && node.type === 'link' ? labelling(text, node, wording) : []),
    ];
  }
}

function keyOf(kind: ChangeKind, path: string): string {
  return `${kind} ${foldCase(toNfc(kind === 'page' ? path.replace(PAGE_ENDING, '') : path))}`;
}

function percentEncoded(character: string): string {
  return Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
}
