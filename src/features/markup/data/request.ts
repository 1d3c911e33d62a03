import type { PageQuery } from '../../../content/markup/page-reader.js';
import type { Line } from './block.js';
import { HAS_ENTRY } from './entry.js';
import { type Field, fieldOf, keysOf } from './fields.js';

export interface Column extends Field {
  readonly keys: readonly string[];
}

/** What a table or a list asks for. */
export interface Request extends Omit<PageQuery, 'columns'> {
  readonly columns: readonly Column[];
  /** Why it cannot be drawn. One that ignored a filter would show what its author meant to leave out. */
  readonly problem?: string | undefined;
}

type Condition = PageQuery['anyOf'][number][number];

const [MOST_COLUMNS, MOST_CONDITIONS] = [50, 32];
const CONDITION = /^([^=<>!~*]+)(<=|>=|!=|<>|!~|\*~|~\*|[=<>~])(.*)$/;

const own = (label: string, key: string, keys = [key]): Column => ({
  label,
  key,
  keys,
  type: '',
  isList: false,
});
const SPECIAL = new Map([
  ['%pageid%', own('Page', '%pageid%')],
  ['%title%', own('Title', '%title%', ['title'])],
  ['%class%', own('Class', 'class')],
  ['%lastmod%', own('Last change', '%lastmod%')],
]);

function columnOf(name: string): Column {
  const field = fieldOf(name.trim());
  // Without a field of that name, `title` and `creator` are the page's own.
  const keys = field.key.startsWith('data.') ? [field.key, field.key.slice('data.'.length)] : keysOf(field);
  return SPECIAL.get(name.trim().toLowerCase()) ?? { ...field, keys };
}

function conditionOf(written: string): Condition | undefined {
  const [, name, op, given = ''] = CONDITION.exec(written) ?? [];
  if (!name || !op || name.includes('%lastmod%')) return undefined;
  const value = given.trim().replaceAll('\\#', '#');
  const meant = op === '<>' ? '!=' : op.includes('*') ? '~' : (op as Condition['op']);
  return { keys: columnOf(name).keys, op: meant, value: op.includes('*') ? `*${value}*` : value };
}

/** As in SQL, `and` binds more tightly than `or`. */
export function requestIn(lines: readonly Line[]): Request {
  const named = (names: RegExp): string[] =>
    lines.flatMap(({ name, value }) => (value && names.test(name) ? value : []));
  const listOf = (names: RegExp): string[] =>
    Array.from(
      named(names)
        .join(',')
        .matchAll(/\s*(?:"([^"]*)"|[^,]*)\s*(?:,|$)/g),
      ([all, quoted]) => quoted ?? all.replace(/,$/, '').trim(),
    );
  const headers = listOf(/^head(?:ers?)?$/i);
  const columns = listOf(/^(?:cols?|select|field)$/i)
    .filter(Boolean)
    .map(columnOf)
    .map((column, at) => ({ ...column, label: [headers[at], column.label].find(Boolean) ?? '' }));

  const anyOf: Condition[][] = [[]];
  let problem = columns.length === 0 ? 'it has no line "cols"' : undefined;
  for (const { name, value } of lines.filter(
    (line) => line.value && /^(?:where|filter|(?:filter)?(?:and|or))$/i.test(line.name),
  )) {
    const condition = conditionOf(value);
    if (!condition) problem ??= `the filter "${value}" is not a key, a comparison and a value`;
    else if (/or$/i.test(name) && anyOf[0]?.length) anyOf.push([condition]);
    else anyOf.at(-1)?.push(condition);
  }
  if (columns.length > MOST_COLUMNS || anyOf.flat().length > MOST_CONDITIONS)
    problem ??= `it has more than ${MOST_COLUMNS} columns or ${MOST_CONDITIONS} filters`;

  // A page that has none of the data would only be an empty row.
  const fields = columns.flatMap(({ key, keys }) =>
    key.startsWith('%') ? [] : keys.filter((each) => each !== 'title'),
  );
  const hasData: Condition = { keys: [HAS_ENTRY, ...fields], op: '!=', value: '' };
  const asksForData = ({ keys, op, value }: Condition): boolean =>
    keys[0] !== '%pageid%' && (op !== '=' || value !== '');
  const [order] = named(/^(?:sort|order)$/i);
  return {
    columns,
    anyOf: anyOf.map((all) => (all.some(asksForData) ? all : [hasData, ...all])),
    sort: order
      ? { keys: columnOf(order.replace(/^\^/, '')).keys, isDescending: order.startsWith('^') }
      : undefined,
    limit: Math.max(parseInt(named(/^(?:max|limit)$/i)[0] ?? ''), 0) || Number.MAX_SAFE_INTEGER,
    problem,
  };
}
