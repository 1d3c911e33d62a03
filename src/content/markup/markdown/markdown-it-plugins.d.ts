declare module 'markdown-it-footnote' {
  export default function footnotes(markdown: import('markdown-it').MarkdownIt): void;
}

declare module 'markdown-it-deflist' {
  export default function definitionLists(markdown: import('markdown-it').MarkdownIt): void;
}

declare module 'markdown-it-mark' {
  export default function marks(markdown: import('markdown-it').MarkdownIt): void;
}

declare module 'markdown-it-container' {
  export default function container(
    markdown: import('markdown-it').MarkdownIt,
    name: string,
    options: { marker: string; validate: (rest: string, marks: string) => boolean },
  ): void;
}

declare module 'markdown-it-emoji/lib/data/full.mjs' {
  const byName: Readonly<Record<string, string>>;
  export default byName;
}
