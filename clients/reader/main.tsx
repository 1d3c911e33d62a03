import { render } from 'preact';
import { App } from './app.js';
import { removeDrafts } from './editing/draft-store.js';
import { followLinks, remember } from './lib/route.js';
import { whenOtherTab } from './lib/tabs.js';

const root = document.getElementById('Reader') ?? document.body;

function clear(): void {
  render(null, root);
  document.title = 'Wiki';
}

// Back would show a page as it was left, from the browser's memory, to whoever has the browser by then.
addEventListener('pagehide', ({ persisted }) => persisted && clear());
addEventListener('pageshow', ({ persisted }) => persisted && location.reload());
addEventListener('beforeunload', () => remember({ scrollY }));
whenOtherTab('signed out', () => {
  clear();
  removeDrafts('');
  location.reload();
});

followLinks();
render(<App />, root);
