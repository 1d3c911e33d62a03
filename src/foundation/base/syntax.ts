export const SYNTAXES = ['dokuwiki', 'markdown'] as const;

/** The markup in which a revision is written. */
export type Syntax = (typeof SYNTAXES)[number];

/** A text, and how to read it. */
export interface Source {
  readonly text: string;
  readonly syntax: Syntax;
  /** That of the page, of which only this much bears on how its text is read. */
  readonly meta?: { readonly noteName?: string | undefined } | undefined;
}
