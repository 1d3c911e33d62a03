import type { VNode } from 'preact';
import { useArrival } from '../lib/arrival.js';
import { href, type ScreenProps } from '../lib/route.js';
import { useSession } from '../lib/session.js';
import { namespaceOf } from '../lib/wiki.js';
import { NamespaceIndex } from '../parts/page-lists.js';
import { stepsTo, Trail } from '../parts/trail.js';

const linkTo = (idx: string): string => href({ do: 'index', idx });

export function NamespaceScreen({ route }: ScreenProps): VNode {
  const namespace = route.idx || namespaceOf(route.id);
  const title = namespace ? `Pages in ${namespace}` : 'All pages';
  const { user, title: wikiTitle } = useSession();
  useArrival(title);
  return (
    <div class="screen">
      <Trail steps={stepsTo(namespaceOf(namespace), wikiTitle, linkTo)} />
      <h1>{title}</h1>
      <NamespaceIndex namespace={namespace} linkTo={linkTo} />
      {user && namespace && (
        <p>
          <a class="button" href={href({ do: 'move', idx: namespace })}>
            Move this namespace
          </a>
        </p>
      )}
    </div>
  );
}
