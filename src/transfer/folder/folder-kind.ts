import { readdir } from 'node:fs/promises';
import { join, posix } from 'node:path';

interface Kind {
  readonly name: string;
  /** A file or a folder that the program keeps beside the pages, or a level or two above them. */
  readonly marker: RegExp;
  /** What only its pages have. */
  readonly sign: RegExp;
}

export const VAULT = 'an Obsidian vault';

const KINDS: readonly Kind[] = [
  { name: VAULT, marker: /^\.obsidian$/, sign: /\[\[(?!toc\]|\s)[^[\]\n]{1,300}\]\](?!\()/i },
  { name: 'an MkDocs site', marker: /^mkdocs\.ya?ml$/, sign: /^(?:!!!|\?\?\?\+?) \w|^=== "/m },
  {
    name: 'a Docusaurus site',
    marker: /^docusaurus\.config\./,
    sign: /^sidebar_\w+:|^:::[a-z]|from ['"]@(?:theme|site)\//m,
  },
  {
    name: 'a VitePress site',
    marker: /^\.vitepress$/,
    sign: /^::: (?:tip|warning|info|details|code-group)/m,
  },
  {
    name: 'a Hugo site',
    marker: /^(?:hugo\.(?:toml|ya?ml|json)|\.hugo_build\.lock|archetypes)$/,
    sign: /\{\{[<%] ?\w/,
  },
];

const CODE = /^[ \t]{0,12}```[^]*?(?:^[ \t]{0,12}```|$(?![^]))|`[^`\n]{1,300}`/gm;
const STARTS_WITH_TITLE = /^\s{0,9}# |^title:/m;
const LEAST_SHARE = 0.1;

/** Tells which program a folder was written for: by its marker files, or else by what most of its pages use. */
export class KindFinder {
  private readonly votes = new Map<Kind, number>();
  private pages = 0;
  private titled = 0;
  private namedInWords = 0;

  add(name: string, text: string): void {
    const prose = text.replace(CODE, '');
    for (const kind of KINDS)
      if (kind.sign.test(prose)) this.votes.set(kind, (this.votes.get(kind) ?? 0) + 1);
    this.pages++;
    this.titled += Number(STARTS_WITH_TITLE.test(prose.slice(0, 500)));
    this.namedInWords += Number(/ |^\p{Lu}[^-_]*\p{Ll}[^-_]*\.|^\p{Lo}/u.test(posix.basename(name)));
  }

  async kindOf(root: string): Promise<string> {
    for (const folder of [root, join(root, '..'), join(root, '../..')]) {
      const names = await readdir(folder).catch(() => []);
      // A site's pages are often edited in Obsidian too.
      const marked = KINDS.findLast(({ marker }) => names.some((name) => marker.test(name)));
      if (marked) return marked.name;
    }
    const [kind, votes = 0] = [...this.votes].sort(([, a], [, b]) => b - a)[0] ?? [];
    // Other programs have [[links]] too, and there a title is a heading and a file's name is no more than an id.
    const hasOwnTitles =
      kind?.name === VAULT && 2 * this.titled >= this.pages && 2 * this.namedInWords < this.pages;
    return kind && votes >= LEAST_SHARE * this.pages && !hasOwnTitles ? kind.name : 'plain Markdown';
  }
}
