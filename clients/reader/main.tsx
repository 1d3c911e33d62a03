import { render } from 'preact';
import { App } from './app.js';
import { removeDrafts } from './editing/draft-store.js';
import { followLinks } from './lib/route.js';
import { whenOtherTab } from './lib/tabs.js';

const root = document.getElementById('Reader') ?? document.body;

function clear(): void {
  render(null, root);
  document.title = 'Wiki';
}

// Before `clear`, which would lose the place.
followLinks();
// Back would show a page as it was left, from the browser's memory, to whoever has the browser by then.
addEventListener('pagehide', ({ persisted }) => persisted && clear());
addEventListener('pageshow', ({ persisted }) => persisted && location.reload());
whenOtherTab('signed out', () => {
  clear();
  removeDrafts('');
  location.reload();
});

render(<App />, root);
