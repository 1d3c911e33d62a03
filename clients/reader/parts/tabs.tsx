import type { ComponentType, VNode } from 'preact';
import { useArrival } from '../lib/arrival.js';
import { href, type ScreenProps } from '../lib/route.js';
import { useWarning } from '../lib/warnings.js';
import { Notice } from './notices.js';

export type Tab = readonly [page: string, title: string, Content: ComponentType<ScreenProps>];

interface TabsProps extends ScreenProps {
  readonly heading: string;
  /** The `do` of their URLs. */
  readonly action: string;
  readonly tabs: readonly [Tab, ...Tab[]];
  readonly open: string;
}

/** A screen in several parts, each with a URL of its own. */
export function Tabs({ route, heading, action, tabs, open }: TabsProps): VNode {
  const [shown, title, Content] = tabs.find(([page]) => page === open) ?? tabs[0];
  useArrival(`${title} · ${heading}`);
  return (
    <div class="screen roomier">
      <h1>{heading}</h1>
      <nav class="chips" aria-label={heading}>
        {tabs.map(([page, name]) => (
          <a key={page} href={href({ do: action, page })} aria-current={page === shown ? 'page' : undefined}>
            {name}
          </a>
        ))}
      </nav>
      <Warning key={shown} />
      <Content key={route.visit} route={route} />
    </div>
  );
}

function Warning(): VNode {
  const warning = useWarning();
  return (
    <div role="status">{warning && <Notice tone="warning">Done, with a warning: {warning}</Notice>}</div>
  );
}
