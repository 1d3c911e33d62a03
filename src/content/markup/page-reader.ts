import type { Document, Included, Node } from './nodes.js';

export interface ListedPage {
  readonly id: string;
  /** Its first heading, or empty. */
  readonly title: string;
  /** The second of its last change. */
  readonly revision: number;
  readonly author: string;
}

/** What stands directly in a namespace, in id order. */
export interface NamespaceContents {
  readonly pages: readonly ListedPage[];
  readonly namespaces: readonly string[];
}

export interface PageQuery {
  /** A page must pass all the conditions of one of these. The value `%now%` is today's date. */
  readonly anyOf: readonly (readonly {
    /** The values under all of these count. `%pageid%` stands for the id. */
    readonly keys: readonly string[];
    readonly op: '=' | '!=' | '<' | '<=' | '>' | '>=' | '~' | '!~';
    readonly value: string;
  }[])[];
  readonly sort?: { readonly keys: readonly string[]; readonly isDescending: boolean } | undefined;
  /** The keys whose values each column has. */
  readonly columns: readonly (readonly string[])[];
  readonly limit: number;
}

export interface QueryResult {
  /** Why a condition cannot be used. There are then no rows. */
  readonly problem?: string;
  readonly total: number;
  readonly rows: readonly { readonly page: ListedPage; readonly cells: readonly (readonly string[])[] }[];
}

export interface ListedFile {
  readonly id: string;
  /** The second of its last change. */
  readonly revision: number;
}

export interface ListedTag {
  readonly name: string;
  readonly count: number;
}

/**
 * The rest of the wiki, for one node of a page that someone is reading. A page that they may not read is missing,
 * and lists leave out those of `hidePages`. Ids must be clean. Past the limits of one page, answers are empty and
 * the HTML says so. Await each call before the next.
 */
export interface PageReader {
  /** The page on which the node is written. */
  readonly id: string;
  /** The page that is being read, which may be another that includes it. */
  readonly shownId: string;
  /** That of the heading above the node, or 0. */
  readonly level: number;

  /** The reader's login, or empty. */
  login(): Promise<string>;
  /** The id to which a link with this target would lead. */
  resolve(target: string): Promise<string>;
  find(id: string): Promise<ListedPage | undefined>;
  contentsOf(namespace: string): Promise<NamespaceContents>;
  backlinks(id: string): Promise<readonly ListedPage[]>;
  /** The pages that have a value under a metadata key, in any letter case. It may start or end with `*`. */
  pagesWith(key: string, value: string): Promise<readonly ListedPage[]>;
  /** Each page's values under a metadata key. */
  valuesOf(key: string, ids: readonly string[]): Promise<readonly (readonly string[])[]>;
  /** As `wiki.query` does it. */
  query(query: PageQuery): Promise<QueryResult>;
  /** In the order of their names. */
  tags(): Promise<readonly ListedTag[]>;
  /** In id order. A `depth` of 0 is any. */
  filesIn(namespace: string, depth: number): Promise<readonly ListedFile[]>;
  /** What a short text in DokuWiki's markup says, for `include`. */
  inlinesOf(text: string): Promise<Node[]>;
  /** To choose from for `include`. Do not change it. */
  tree(id: string): Promise<Document | undefined>;
  /** Nodes of that page's tree, or new ones as if they were, ready to render, with headings `shift` levels lower. Undefined for a loop. */
  include(id: string, nodes: readonly Node[], shift?: number): Promise<Included | undefined>;
}
