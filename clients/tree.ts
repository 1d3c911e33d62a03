// Written by `npm run generate`: the nodes that `wiki.getPageTree` gives.

type Syntax = 'dokuwiki' | 'markdown';

/** Where a node stands in the page's text, in UTF-16 units. `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

interface Parent<Type extends string, Child = Node> extends Span {
  type: Type;
  children: Child[];
}

export interface Text extends Span {
  type: 'text';
  /** As it is shown, with typography applied. */
  text: string;
}

interface Labelled {
  /** The title or the label with its formatting, where Markdown gives it any. */
  inlines?: Node[] | undefined;
}

interface Addressed {
  /**
   * Where Markdown spells the target, without its `#section`. That may be in a definition, far from the node.
   * `target` then has it as DokuWiki would spell it.
   */
  address?: Span | undefined;
  tooltip?: string | undefined;
}

/** A heading and what follows it up to the next heading of any level. */
export interface Section extends Parent<'section'>, Labelled {
  level: number;
  title: string;
  anchor: string;
  /** The fragment that GitHub gives a Markdown heading, if that differs. */
  alias?: string;
  /** Those that MkDocs and VitePress give it, if they differ again. */
  otherAliases?: string[];
}

export type FormatName =
  'strong' | 'emphasis' | 'underline' | 'monospace' | 'subscript' | 'superscript' | 'deleted' | 'marked';

export interface Format extends Parent<'format'> {
  format: FormatName;
}

export interface List extends Parent<'list', ListItem> {
  ordered: boolean;
  /** Absent for 1. */
  firstNumber?: number | undefined;
}

/** In DokuWiki's markup, its sub-lists are its last children. */
export interface ListItem extends Parent<'listItem'> {
  level: number;
  /** Present for a task. */
  checked?: boolean;
}

export interface Table extends Parent<'table', TableRow> {
  headerRows: number;
  /** CSS lengths, or empty where none is given: that of the table, and then one for each column. */
  widths?: readonly string[];
}

export type TableRow = Parent<'tableRow', TableCell>;
export type Alignment = 'left' | 'center' | 'right';

export interface TableCell extends Parent<'tableCell'> {
  header: boolean;
  align?: Alignment | undefined;
  colspan: number;
  rowspan: number;
}

export interface Code extends Span {
  type: 'code';
  kind: 'code' | 'file' | 'indented';
  language: string;
  filename: string;
  text: string;
}

/** Its only child, if any, is an image that stands in for the label. */
export interface Link extends Parent<'link', Media>, Labelled, Addressed {
  kind: 'page' | 'external' | 'interwiki' | 'email' | 'share';
  /** As written. */
  target: string;
  label: string;
}

export interface Media extends Span, Labelled, Addressed {
  type: 'media';
  kind: 'file' | 'external' | 'interwiki';
  /** As written, without its options. */
  target: string;
  /** Empty after a bare `|`, and absent without one. */
  label?: string | undefined;
  align?: Alignment | undefined;
  width?: number | undefined;
  height?: number | undefined;
  linking: 'details' | 'direct' | 'nolink' | 'linkonly';
  cache?: string | undefined;
}

/** A page or a namespace that a plugin's markup names. It shows nothing, and spans just the name. */
export interface Reference extends Span, Pick<Addressed, 'address'> {
  type: 'reference';
  /** A page counts as linked. A namespace is absolute unless it starts with `.` or `~`. */
  kind: 'page' | 'namespace';
  /** As written. A page may have a `#section`. */
  target: string;
}

/** Part of another page, whose links are read from there. Only rendering makes these. */
export interface Included extends Parent<'included'> {
  id: string;
  syntax?: Syntax | undefined;
}

/** What the sanitiser has left of an HTML element in Markdown. */
export interface HtmlElement extends Parent<'element'> {
  tag: string;
  attributes: Readonly<Record<string, string>>;
}

/** The YAML at the top of a Markdown page. It shows nothing. */
export interface FrontMatter extends Span {
  type: 'frontMatter';
  /** Nested keys are joined with dots. */
  values: Readonly<Record<string, readonly string[]>>;
}

interface Mark<Type extends string> extends Span {
  type: Type;
}

/** What a plugin's rule makes. The rule of that name renders it. */
export interface Custom<Data = unknown> extends Parent<'custom'> {
  rule: string;
  /** Whether it stands between paragraphs rather than inside one. */
  block: boolean;
  /** Set if it shows nothing, and so makes no paragraph. */
  invisible?: boolean;
  data: Data;
}

/** With `alert`, it is a callout. Its `inlines` are then its title, which is otherwise the name of its kind. */
export interface Quote extends Parent<'quote'>, Labelled {
  /** Any word in lower case, such as `note` or `warning`. */
  alert?: string;
  /** Present if the reader can fold it. */
  folded?: boolean;
}

/** Its `inlines` are its label. Neighbours share a parent of the type `tabs`. */
export interface Tab extends Parent<'tab'>, Labelled {}

export interface Formula extends Span {
  type: 'math';
  tex: string;
  /** Whether it stands on a line of its own. */
  block: boolean;
}

/** A place that links can lead to. It shows nothing. */
export interface Anchor extends Span {
  type: 'anchor';
  /** Empty if something earlier has taken it. */
  id: string;
}

/** In Markdown it spans its mark, and its children stand where the note is defined. */
export type Footnote = Parent<'footnote'>;

export type Node =
  | Text
  | Section
  | Parent<'paragraph'>
  | Format
  | List
  | ListItem
  | Table
  | TableRow
  | TableCell
  | Quote
  | Parent<'tabs'>
  | Tab
  | Formula
  | Anchor
  | (Mark<'hashtag'> & { name: string })
  | Code
  | Footnote
  | Link
  | Media
  | Reference
  | Included
  | HtmlElement
  | FrontMatter
  | (Mark<'smiley'> & { text: string })
  | (Mark<'directive'> & { name: string })
  | Mark<'lineBreak'>
  | Mark<'horizontalRule'>
  | Mark<'blankLine'>
  | Custom;

export interface Document extends Parent<'document'> {
  /** DokuWiki's if absent. */
  syntax?: Syntax;
  /** The name of its file, if the page is a note from a vault. */
  noteName?: string | undefined;
}
