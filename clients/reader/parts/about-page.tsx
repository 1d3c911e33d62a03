import type { ComponentChildren, VNode } from 'preact';
import { useArrival } from '../lib/arrival.js';
import { useLoad } from '../lib/loading.js';
import type { ScreenProps } from '../lib/route.js';
import { viewOf, type View } from '../lib/wiki.js';
import { PageHead } from './page-head.js';
import { Refusal } from './refusal.js';

interface AboutProps extends ScreenProps {
  /** What stands before the page's title in the heading. */
  readonly heading: string;
  readonly children: (view: View) => ComponentChildren;
}

/** A screen that needs only the page that its URL names. */
export function AboutPage({ route, heading, children }: AboutProps): VNode | null {
  const { value, error, isLoading } = useLoad(() => viewOf(route.id, { redirect: false }), [route.visit]);
  const title = `${heading} “${value?.title ?? ''}”`;
  useArrival(title, !isLoading && !error);
  if (!value) return error ? <Refusal error={error} /> : null;
  return (
    <div class="screen" key={value.id}>
      <PageHead view={value} isAbout />
      <h1>{title}</h1>
      {children(value)}
    </div>
  );
}
