import type { VNode } from 'preact';
import type { List } from '../lib/loading.js';
import { href } from '../lib/route.js';
import { baseName } from '../lib/wiki.js';
import { Failure } from './notices.js';

/** The end of a list: the way to more of it, or why that failed. */
export function More({
  list,
  label = 'Show more',
}: {
  readonly list: List<unknown>;
  readonly label?: string;
}): VNode {
  return (
    <>
      {list.more && (
        <button class="button more" onClick={list.more}>
          {label}
        </button>
      )}
      <Failure error={list.error} retry={list.reload} />
    </>
  );
}

interface Titled {
  readonly id: string;
  readonly title: string;
}

/** Gives what tells an item from others of the same title, or nothing if it has none. */
export function distinctions(items: readonly Titled[]): (item: Titled) => string {
  const idsOf = new Map<string, Set<string>>();
  for (const { id, title } of items) idsOf.set(title, (idsOf.get(title) ?? new Set<string>()).add(id));
  return ({ id, title }) => {
    const namesakes = [...(idsOf.get(title) ?? [])].filter((other) => other !== id);
    if (namesakes.length === 0) return '';
    return namesakes.some((other) => baseName(other) === baseName(id)) ? id : baseName(id);
  };
}

export function PageLinks({ pages }: { readonly pages: readonly Titled[] }): VNode {
  const distinctionOf = distinctions(pages);
  return (
    <ul class="page-links">
      {pages.map((page) => (
        <li key={page.id}>
          <a href={href({ id: page.id })}>
            {page.title}
            {distinctionOf(page) && <small class="faint"> {distinctionOf(page)}</small>}
          </a>
        </li>
      ))}
    </ul>
  );
}

export function IdLinks({ ids }: { readonly ids: readonly string[] }): VNode {
  return <PageLinks pages={ids.map((id) => ({ id, title: id }))} />;
}

const FORMATS = {
  both: new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' }),
  time: new Intl.DateTimeFormat(undefined, { timeStyle: 'short' }),
};

export function Time({
  time,
  format = 'both',
}: {
  /** A number is a Unix time, such as a revision. */
  readonly time: string | number;
  readonly format?: keyof typeof FORMATS;
}): VNode {
  const date = new Date(typeof time === 'number' ? time * 1000 : time);
  return <time dateTime={date.toISOString()}>{FORMATS[format].format(date)}</time>;
}

const TYPE_NAMES: Readonly<Partial<Record<string, string>>> = {
  C: 'created',
  e: 'minor',
  D: 'deleted',
  R: 'restored',
};

/** What a change was, and who made it. */
export function ChangeNote({
  type,
  summary,
  author,
}: Readonly<Record<'type' | 'summary' | 'author', string>>): VNode {
  // The wiki fills these in where the author wrote nothing, and the badge says as much.
  const isTelling = !['', 'created', 'removed'].includes(summary);
  return (
    <span class="change-note">
      {TYPE_NAMES[type] && <span class={`badge ${TYPE_NAMES[type]}`}>{TYPE_NAMES[type]}</span>}
      {isTelling && <span>{summary}</span>}
      {author && <span class="faint">by {author}</span>}
    </span>
  );
}
