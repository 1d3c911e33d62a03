import type { VNode } from 'preact';
import { href, type ScreenProps } from '../lib/route.js';
import { AboutPage } from '../parts/about-page.js';
import { MoveForm } from '../parts/move-form.js';

export function MoveScreen({ route }: ScreenProps): VNode {
  return (
    <AboutPage route={route} heading="Move">
      {(view) => <MoveForm from={view.id} method="wiki.movePage" linkTo={(id) => href({ id })} />}
    </AboutPage>
  );
}
