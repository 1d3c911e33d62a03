import hljs from 'highlight.js';

/** The library tells a grammar's aliases only once it is loaded, and a server loads only those that it needs. */
export function grammarNames(): string {
  const entries = hljs.listLanguages().map((grammar) => {
    const language = hljs.getLanguage(grammar);
    const names = [grammar, ...(language?.aliases ?? [])].map((name) => name.toLowerCase());
    const own = new Set(names.filter((name) => hljs.getLanguage(name) === language));
    return [grammar, [...own].join(' ')];
  });
  return `// Generated from highlight.js by \`npm run generate\`.

/** By grammar, the names that select it. */
export const GRAMMAR_NAMES: Readonly<Record<string, string>> = ${JSON.stringify(Object.fromEntries(entries))};
`;
}
