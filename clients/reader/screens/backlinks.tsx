import type { VNode } from 'preact';
import type { ScreenProps } from '../lib/route.js';
import { AboutPage } from '../parts/about-page.js';
import { Backlinks } from '../parts/page-lists.js';

export function BacklinksScreen({ route }: ScreenProps): VNode {
  return (
    <AboutPage route={route} heading="Links to">
      {(view) =>
        view.backlinks.some(({ id }) => id !== view.id) ? (
          <Backlinks view={view} />
        ) : (
          <p class="faint">No page links here.</p>
        )
      }
    </AboutPage>
  );
}
