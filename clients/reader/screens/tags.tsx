import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useArrival } from '../lib/arrival.js';
import { useLoad } from '../lib/loading.js';
import { href, type ScreenProps } from '../lib/route.js';
import { wiki, type Result } from '../lib/wiki.js';
import { Refusal } from '../parts/refusal.js';

const MOST_SHOWN = 300;

const plain = (text: string): string =>
  text.normalize('NFD').replace(/\p{M}/gu, '').replaceAll('_', ' ').toLowerCase();

export function TagsScreen({ route }: ScreenProps): VNode | null {
  const [filter, setFilter] = useState('');
  const { value, error, isLoading } = useLoad(async () => {
    const tags: Result<'wiki.getTags'>['tags'] = [];
    for await (const tag of wiki.each('wiki.getTags')) tags.push(tag);
    return tags.sort((a, b) => b.count - a.count);
  }, [route.visit]);
  useArrival('Tags', !isLoading && !error);
  if (!value) return error ? <Refusal error={error} /> : null;

  const matching = value.filter(({ name }) => plain(name).includes(plain(filter.trim())));
  return (
    <div class="screen">
      <h1>Tags</h1>
      {value.length > 20 && (
        <input
          class="filter"
          type="search"
          aria-label="Filter the tags"
          placeholder="Filter"
          onInput={(event) => setFilter(event.currentTarget.value)}
        />
      )}
      <ul class="chips">
        {matching.slice(0, MOST_SHOWN).map(({ id, name, count }) => (
          <li key={id}>
            <a href={href({ id })}>
              {name.replaceAll('_', ' ')} <span class="faint">{count}</span>
            </a>
          </li>
        ))}
      </ul>
      <p class="faint" role="status">
        {matching.length === 0 && (filter ? 'No tag matches.' : 'No page has a tag yet.')}
        {matching.length > MOST_SHOWN &&
          `These are the commonest of ${matching.length.toLocaleString()}. The filter finds the others.`}
      </p>
    </div>
  );
}
