/** For each bundled plugin: the folders of the DokuWiki plugins that it stands in for, and the markup that it reads. */
export const STAND_INS: Readonly<Record<string, { readonly folders: string; readonly markup: string }>> = {
  anchor: { folders: 'anchor bookmark', markup: '{{anchor>}} <bookmark>' },
  backlinks: { folders: 'backlinks backlinks2', markup: '{{backlinks>}}' },
  box: { folders: 'box box2 boxes', markup: '<box>' },
  catlist: { folders: 'catlist', markup: '<catlist>' },
  color: { folders: 'color', markup: '<color>' },
  comment: { folders: 'comment commentsyntax', markup: '/*…*/' },
  description: { folders: 'description', markup: '{{description>}}' },
  folded: { folders: 'folded', markup: '++…|…++' },
  fontcolor: { folders: 'fontcolor highlight typography', markup: '<fc> <bg> <hi>' },
  fontsize: { folders: 'fontsize fontsize2 fontfamily typography', markup: '<fs> <ff>' },
  gallery: { folders: 'gallery', markup: '{{gallery>}}' },
  hidden: { folders: 'hidden spoiler', markup: '<hidden> <spoiler>' },
  html: { folders: 'htmlok', markup: '<html> <php>' },
  iframe: { folders: 'iframe', markup: '{{url>}}' },
  include: {
    folders: 'include blog',
    markup: '{{page>}} {{section>}} {{namespace>}} {{tagtopic>}} {{blog>}}',
  },
  indexmenu: { folders: 'indexmenu', markup: '{{indexmenu>}} {{indexmenu_n>}}' },
  keywords: { folders: 'keywords', markup: '{{keywords>}}' },
  macros: { folders: '', markup: '{{rss>}}' },
  note: { folders: 'note', markup: '<note>' },
  nspages: { folders: 'nspages', markup: '<nspages>' },
  pageredirect: { folders: 'pageredirect goto', markup: '~~REDIRECT~~ ~~GOTO~~ #REDIRECT' },
  qna: { folders: 'qna', markup: '???…!!!' },
  tablelayout: { folders: 'tablelayout', markup: '{{tablelayout}}' },
  tablewidth: { folders: 'tablewidth', markup: '|<…>|' },
  topic: { folders: 'tag', markup: '{{topic>}} {{tagpage>}} {{count>}} {{searchtags}}' },
  vshare: { folders: 'vshare youtube', markup: '{{youtube>}} {{vimeo>}} {{dailymotion>}}' },
  wrap: { folders: 'wrap', markup: '<wrap> <block> <inline>' },
};

/** Takes a kind of markup as `markupIn` names it. */
export function pluginReading(markup: string): string | undefined {
  const named = Object.entries(STAND_INS).find(([, standIn]) => standIn.markup.split(' ').includes(markup));
  return named?.[0] ?? (/^~~(?:[A-Z\d_-]+|Title)~~/.test(markup) ? 'macros' : undefined);
}

const SHOWN_AS_WRITTEN: ReadonlyMap<string, string> = new Map(
  Object.entries({ '<code': '</code>', '<file': '</file>', '<nowiki>': '</nowiki>', '%%': '%%', "''": "''" }),
);

/** Removes code and other literal text, and normalises line ends. */
export function withoutQuotedMarkup(written: string): string {
  const text = written.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const openers = /<code\b|<file\b|<nowiki>|%%|''/g;
  const unclosed = new Set<string>();
  const kept: string[] = [];
  let from = 0;
  for (let opener = openers.exec(text); opener; opener = openers.exec(text)) {
    const closer = SHOWN_AS_WRITTEN.get(opener[0]) ?? '';
    const end = unclosed.has(closer) ? -1 : text.indexOf(closer, openers.lastIndex);
    if (end < 0) unclosed.add(closer);
    if (end < 0 || (closer === "''" && text.slice(opener.index, end).includes('\n'))) continue;
    kept.push(text.slice(from, opener.index));
    openers.lastIndex = from = end + closer.length;
  }
  return [...kept, text.slice(from)].join('_').replace(/^(?: {2}|\t)(?![ \t]{0,99}[*-]).*/gm, '');
}

const CORE_TAGS = ['code', 'file', 'nowiki', 'sub', 'sup', 'del'];
const LONE_TAGS = ['nspages', 'catlist', 'bookmark'];

/** The kinds of markup in a text that DokuWiki's own syntax does not explain. A tag counts if `page` closes it. */
export function markupIn(text: string, page = text): Set<string> {
  const found = new Set<string>();
  const tagsIn = (source: string, pattern: RegExp): Set<string> =>
    new Set(Array.from(source.matchAll(pattern), ([, name = '']) => name.toLowerCase()));
  const opened = tagsIn(text, /<([a-z][a-z\d]{0,30})(?=[\s>|:=_])/gi);
  const closed = opened.size > 0 ? tagsIn(page, /<\/([a-z][a-z\d]{0,30})[>|]/gi) : opened;
  for (const name of opened)
    if (LONE_TAGS.includes(name) || (closed.has(name) && !CORE_TAGS.includes(name))) found.add(`<${name}>`);
  for (const name of tagsIn(text, /\{\{ ?([a-z]\w{0,30}(?=>)|anchor(?=:))/gi)) found.add(`{{${name}>}}`);
  for (const [, name = ''] of text.matchAll(/~~([A-Z][A-Z\d_-]{1,40}|Title(?=:))(?![a-z])[^~]{0,500}~~/g))
    if (!['NOTOC', 'NOCACHE'].includes(name)) found.add(`~~${name}~~`);
  // In lower case, only an argument tells a macro from words that someone meant to strike through.
  for (const [, name = ''] of text.matchAll(
    /~~(?!Title:|[A-Z\d_-]+[:>=])([A-Za-z][\w-]{1,40})[:>=][^~\n]{0,500}~~/g,
  ))
    found.add(`~~${name}~~`);
  // A file's name would have an extension.
  for (const name of tagsIn(text, /\{\{ ?([a-z]\w{2,30})(?=\}\}|[?& ][^{}|\n]{0,500}\}\})/gi))
    found.add(`{{${name}}}`);
  for (const name of tagsIn(text, /^-{4,20} ?([a-z]\w{1,30})(?: [\w -]{0,200})? ?-{4,20}[ \t]{0,99}$/gim))
    found.add(`---- ${name} ----`);
  if (/^[ \t]{0,9}\|<[^<>|\n]{0,300}>\|/m.test(text)) found.add('|<…>|');
  if (/^\?\?\?(?!\?)/m.test(text) && /^!!!(?!!)/m.test(text)) found.add('???…!!!');
  if (/^#REDIRECT\b/im.test(text)) found.add('#REDIRECT');
  if (
    /(?:^|\s)\+\+(?:\+\+[^|\n+]{0,200}\|[^]{0,5000}\+{4}|[ \t]?[^\s|+][^|\n+]{0,200}\|[^\n|]{1,500}\+\+(?!\S))/.test(
      text,
    )
  )
    found.add('++…|…++');
  return found;
}

/** `alone` if a page has a comment on lines of its own, and `inText` if one is in a line that does not look like code. */
export function commentUseIn(text: string): 'alone' | 'inText' | 'inCode' | undefined {
  let use: 'inText' | 'inCode' | undefined;
  for (let start = text.indexOf('/*'); start >= 0; start = text.indexOf('/*', start + 2)) {
    if (/\S/.test(text.charAt(start - 1))) continue;
    const end = text.indexOf('*/', start + 2);
    if (end < 0) break;
    const [before, after] = [text.slice(Math.max(start - 200, 0), start), text.slice(end + 2, end + 202)];
    const around = [...before.split('\n').slice(-2), ...after.split('\n').slice(0, 2)];
    const isCode = around.some((line) =>
      /[;{]\s*$|(?<!\})\}\s*$|^#(?:include|define)|\w\(.*\)\s*$/.test(line),
    );
    if (!isCode && /(?:^|\n)$/.test(before) && /^[ \t]*(?:\r?\n|$)/.test(after)) return 'alone';
    use = isCode ? (use ?? 'inCode') : 'inText';
    start = end;
  }
  return use;
}
