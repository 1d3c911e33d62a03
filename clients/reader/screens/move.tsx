import type { VNode } from 'preact';
import { useArrival } from '../lib/arrival.js';
import { href, type ScreenProps } from '../lib/route.js';
import { AboutPage } from '../parts/about-page.js';
import { MoveForm } from '../parts/move-form.js';

export function MoveScreen({ route }: ScreenProps): VNode {
  if (route.idx) return <MoveNamespace from={route.idx} />;
  return (
    <AboutPage route={route} heading="Move">
      {(view) => <MoveForm from={view.id} method="wiki.movePage" linkTo={(id) => href({ id })} />}
    </AboutPage>
  );
}

function MoveNamespace({ from }: { readonly from: string }): VNode {
  const title = `Move the namespace ${from}`;
  useArrival(title);
  return (
    <div class="screen">
      <h1>{title}</h1>
      <MoveForm from={from} method="wiki.moveNamespace" linkTo={(idx) => href({ do: 'index', idx })} />
    </div>
  );
}
