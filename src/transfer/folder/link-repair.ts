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
import { frontMatterOf } from '../../content/markup/sections.js';
import { pageTarget } from '../../content/markup/targets.js';
import { walk } from '../../content/markup/walk.js';
import { aliasIdsIn, aliasPathsIn } from '../../content/search/analysis/aliases.js';
import type { Steps } from '../../foundation/base/steps.js';
import { foldCase, splitOnce } from '../../foundation/base/text.js';
import { resolveId } from '../../foundation/ids/resolve.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Domain } from '../../wiki/domain.js';
import type { Entry } from './entries.js';
import { FileFinder } from './file-finder.js';

export interface Repair {
  readonly text: string;
  readonly links: number;
  /** The address of each of those that leads to nothing in the folder. */
  readonly broken: readonly string[];
}

/**
 * Rewrites as paths the links that the wiki could not resolve: to a note or an image by its name alone, to a
 * folder's index or a page's address on its site, or to a file whose id had to be numbered. A path works both in the folder and in the wiki.
 */
export class LinkRepair {
  private readonly ids: ReadonlySet<string>;

  constructor(
    entries: readonly Entry[],
    private readonly files: FileFinder,
    /** For each id that is an alias, that of its page. */
    private readonly aliases: ReadonlyMap<string, string>,
    private readonly settings: Settings,
  ) {
    this.ids = new Set(entries.map(({ kind, id }) => `${kind} ${id}`));
  }

  *repair(page: Entry, text: string, tree: Document): Steps<Repair> {
    const replacements: Replacement[] = [];
    const broken: string[] = [];
    let links = 0;
    yield* walk(tree.children, (each) => {
      if (!('address' in each) || !each.address || each.address.start === each.address.end) return;
      const node = each as Addressed;
      const [kind, isWiki] = [node.type === 'media' ? 'media' : 'page', isWikiLink(text, node)] as const;
      const written = text.slice(node.address.start, node.address.end);
      const path = isWiki ? written : decoded(written.replace(/\\(?=[^\w\s])/g, ''));
      const ids = this.idsFor(node, page.id);
      const reached = ids.find((id) => this.ids.has(`${kind} ${id}`));
      const meant = this.files.at(kind, path, page);
      links++;
      if (reached && (!meant || meant.id === reached)) return;
      const found = meant ?? this.files.meant(kind, path, page, isWiki);
      // An id may name a page that the wiki has already.
      if (!found && (isPath(path) || !path.includes(':'))) broken.push(path);
      if (found && !ids.some((id) => this.aliases.get(id) === found.id && kind === 'page'))
        replacements.push(...this.leadingTo(found, page, text, node));
    });
    return { text: withReplacements(text, replacements), links, broken };
  }

  private idsFor({ type, target }: Pick<Addressed, 'type' | 'target'>, from: string): readonly string[] {
    if (type === 'media') return [resolveId(splitOnce(target, '#')[0], from, this.settings)];
    return pageTarget({ kind: 'page', target }, from, this.settings)?.candidates ?? [];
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
    const byId =
      relativePath(page.id.split(':').slice(0, -1), file.id.split(':')) + (file.kind === 'page' ? '.md' : '');
    const address = resolvesToTarget ? spelled : byId;
    const wording = posix.basename(text.slice(node.address.start, node.address.end));
    const readsAlike =
      resolvesToTarget && foldCase(posix.basename(spelled)) === foldCase(wording.replace(PAGE_ENDING, ''));
    return [
      { ...node.address, text: address },
      ...(isWiki && node.type === 'link' && !readsAlike ? labelling(text, node, wording) : []),
    ];
  }
}

function percentEncoded(character: string): string {
  return Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
}

/** Reads the other names of the folder's pages first, since any page may link to them. */
export async function linkRepairFor(
  { trees, settings }: Domain,
  entries: readonly Entry[],
  root: string,
): Promise<LinkRepair> {
  const [otherPaths, aliases] = [new Map<Entry, string[]>(), new Map<string, string>()];
  for (const entry of entries) {
    if (!entry.head) continue;
    const meta = await trees.readAsWritten({ text: entry.head, syntax: 'markdown' }, frontMatterOf);
    const { dir, name } = posix.parse(entry.name);
    // Docusaurus serves a page under its `id`. Elsewhere that key is any number, so the wiki does not take it.
    const paths = [...aliasPathsIn(meta, name), ...(meta.id ?? [])];
    otherPaths.set(
      entry,
      paths.map((path) => posix.join(path.startsWith('/') ? '.' : dir, path)),
    );
    for (const alias of aliasIdsIn(meta, entry.id, settings))
      aliases.set(alias, aliases.has(alias) ? '' : entry.id);
  }
  return new LinkRepair(entries, new FileFinder(entries, otherPaths, root), aliases, settings);
}
