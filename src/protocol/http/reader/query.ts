/** What the reader understands of a query. Other names, such as `u` and `p`, must not stay in a URL. */
const PASSED_ON = [
  's',
  'id',
  'do',
  'rev',
  'at',
  'q',
  'kind',
  'idx',
  'ns',
  'image',
  'to',
  'page',
  'section',
  'syntax',
  'redirect',
];

/** The action of one of DokuWiki's links. Its forms send `do[ACTION]=LABEL`. */
export function actionOf(query: URLSearchParams): string {
  const button = [...query.keys()].map((name) => /^do\[(\w+)\]$/.exec(name)?.[1]).find(Boolean);
  return (button ?? query.get('do') ?? '').toLowerCase();
}

/** The reader's query, with its `?`, for one of DokuWiki's or its own. */
export function readerQuery(given: URLSearchParams): string {
  const listed = (name: string): string[] =>
    [...given].flatMap(([key, value]) => (key.replace(/\[\d*\]$/, '') === name ? value : []));
  const query = new URLSearchParams([...given].filter(([name]) => PASSED_ON.includes(name)));
  if (actionOf(given)) query.set('do', actionOf(given));
  if (listed('s').length > 0) query.set('s', listed('s').join(' '));
  // Two revisions to compare, in either order. The current one has no number.
  const compared = listed('rev2')
    .map((revision) => Number(revision) || Infinity)
    .sort((a, b) => a - b);
  for (const [name, revision = Infinity] of compared.length > 0
    ? ([
        ['rev', compared[0]],
        ['to', compared[1]],
      ] as const)
    : []) {
    if (revision < Infinity) query.set(name, String(revision));
    else query.delete(name);
  }
  const search = query.toString().replaceAll('%3A', ':');
  return search && `?${search}`;
}
