import type { VNode } from 'preact';
import type { List } from '../lib/loading.js';
import { href } from '../lib/route.js';

export function More({
  list,
  label = 'Show more',
}: {
  readonly list: List<unknown>;
  readonly label?: string;
}): VNode | null {
  return list.more ? (
    <button class="button more" onClick={list.more}>
      {label}
    </button>
  ) : null;
}

export function PageLinks({ pages }: { readonly pages: readonly { id: string; title: string }[] }): VNode {
  return (
    <ul class="page-links">
      {pages.map(({ id, title }) => (
        <li key={id}>
          <a href={href({ id })}>{title}</a>
        </li>
      ))}
    </ul>
  );
}

const FORMATS = {
  both: new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' }),
  time: new Intl.DateTimeFormat(undefined, { timeStyle: 'short' }),
};

export function Time({
  time,
  format = 'both',
}: {
  readonly time: string;
  readonly format?: keyof typeof FORMATS;
}): VNode {
  return <time dateTime={time}>{FORMATS[format].format(new Date(time))}</time>;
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
