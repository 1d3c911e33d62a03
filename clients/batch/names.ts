import { posix } from 'node:path';

// How pages and files are named in a folder: by a working copy, by `upload` and `download`, and by the import and the
// export of Markdown. Paths are from the folder, and have slashes.

export type PageSyntax = 'markdown' | 'dokuwiki';

const PAGE_FILE = /\.(?:md|markdown|mdown|mkd|mdx|(dokuwiki))$/i;
const ENDINGS = { markdown: '.md', dokuwiki: '.dokuwiki' };

/** Undefined for what is no page. */
export function syntaxOf(path: string): PageSyntax | undefined {
  const [ending, isDokuWiki] = PAGE_FILE.exec(path) ?? [];
  if (!ending) return undefined;
  return isDokuWiki ? 'dokuwiki' : 'markdown';
}

/** The same path, with another ending if that of the syntax differs. */
export function withSyntax(path: string, syntax: PageSyntax | undefined): string {
  return !syntax || syntaxOf(path) === syntax ? path : path.replace(PAGE_FILE, '') + ENDINGS[syntax];
}

/** The id as a path spells it, which the wiki still has to clean. */
export function spellingOf(path: string, isPage: boolean): string {
  // macOS writes a narrow space before AM and PM, which nobody could type into a link.
  return (isPage ? path.replace(PAGE_FILE, '') : path)
    .replace(/[:;]/g, '_')
    .replaceAll('/', ':')
    .replace(/\p{Zs}/gu, ' ');
}

/** The same for paths that some disk takes for one. */
export function foldedPath(path: string): string {
  return path.normalize().toLowerCase();
}

export function numberedPath(path: string, number: number): string {
  return path.replace(/\.[^./]*$/, `_${number}$&`);
}

/** A wiki's answer must not lead out of the folder, or into one that is hidden. */
export function requireSafe(path: string): string {
  const isDevice =
    process.platform === 'win32' && /(^|\/)(con|prn|aux|nul|com\d|lpt\d)(\.|\/|$)|:/i.test(path);
  if (/(^|\/)(\.|\/|$)|[\\\p{Cc}]/u.test(path) || isDevice)
    throw new Error('its id is no safe name for a file');
  return path;
}

interface Named {
  readonly id: string;
  /** The id as it was spelled. */
  readonly name: string;
  readonly syntax?: PageSyntax | undefined;
}

/** Gives paths, so that each namespace has one folder: the one that it has already, or else as it is first spelled. */
export class FileNames {
  private readonly folders = new Map<string, string>();
  private readonly spellings = new Map<string, string>();

  /** `root` is the namespace of the folder itself. `known` have their paths already, and `coming` may spell a namespace. */
  constructor(
    root: string,
    known: Iterable<{ readonly id: string; readonly path: string }>,
    coming: Iterable<Named> = [],
  ) {
    for (const item of coming)
      for (
        let [id, name] = [namespaceOf(item.id), namespaceOf(item.name)];
        id !== name;
        [id, name] = [namespaceOf(id), namespaceOf(name)]
      )
        if (!id.endsWith(name.slice(name.lastIndexOf(':') + 1)) && !this.spellings.has(id))
          this.spellings.set(id, name);
    for (const { id, path } of known) {
      let [namespace, folder] = [namespaceOf(id), posix.dirname(path)];
      for (
        ;
        namespace && folder !== '.';
        [namespace, folder] = [namespaceOf(namespace), posix.dirname(folder)]
      )
        this.folders.set(namespace, folder);
    }
    this.folders.set(root, '');
  }

  pathOf({ id, name, syntax }: Named): string {
    return this.stemOf(id, name) + (syntax ? ENDINGS[syntax] : '');
  }

  private stemOf(id: string, name: string): string {
    const namespace = namespaceOf(id);
    const folder =
      this.folders.get(namespace) ??
      (namespace && this.stemOf(namespace, this.spellings.get(namespace) ?? namespaceOf(name)));
    this.folders.set(namespace, folder);
    return (folder && `${folder}/`) + name.slice(name.lastIndexOf(':') + 1);
  }
}

function namespaceOf(id: string): string {
  return id.slice(0, Math.max(id.lastIndexOf(':'), 0));
}
