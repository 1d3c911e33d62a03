import type { VNode } from 'preact';
import { useList } from '../lib/loading.js';
import { href, type ScreenProps } from '../lib/route.js';
import { wiki } from '../lib/wiki.js';
import { More } from '../parts/lists.js';
import { Failure } from '../parts/notices.js';
import { Tabs, type Tab } from '../parts/tabs.js';

const REPORTS = [
  ['wanted', 'Wanted pages', 'Links lead to these pages, which do not exist.'],
  ['orphans', 'Orphans', 'No other page links to these.'],
  ['unusedMedia', 'Unused files', 'No page that you may read uses these.'],
] as const;

function tabFor([kind, title, about]: (typeof REPORTS)[number]): Tab {
  function Report({ route }: ScreenProps): VNode {
    const list = useList(
      (cursor) => wiki.call('wiki.getReport', kind, { cursor, namespace: route.ns }),
      [kind, route.visit],
    );
    if (!list.value) return <Failure error={list.error} retry={list.reload} />;
    const { items, total } = list.value;
    return (
      <>
        <p>
          {total > 0
            ? `${about} There ${total === 1 ? 'is one' : `are ${total.toLocaleString()}`}.`
            : 'There are none.'}
        </p>
        <ol class="results">
          {items.map(({ id, title: own, count = 0, linkedFrom = [] }) => (
            <li key={id}>
              <a href={href(kind === 'unusedMedia' ? { do: 'media', image: id } : { id })}>{own ?? id}</a>{' '}
              {own && own !== id && <span class="faint">{id}</span>}
              {count > 0 && (
                <p class="snippet">
                  From{' '}
                  {linkedFrom.flatMap((page, at) => [
                    at > 0 && ', ',
                    <a key={page} href={href({ id: page })}>
                      {page}
                    </a>,
                  ])}
                  {count > linkedFrom.length && ` and ${count - linkedFrom.length} more`}
                </p>
              )}
            </li>
          ))}
        </ol>
        <More list={list} />
      </>
    );
  }
  return [kind, title, Report];
}

const TABS = REPORTS.map(tabFor) as [Tab, ...Tab[]];

export function ReportsScreen({ route }: ScreenProps): VNode {
  return <Tabs route={route} heading="Reports" action="reports" tabs={TABS} open={route.page} />;
}
