import type { ComponentType, VNode } from 'preact';
import { useLoad } from '../lib/loading.js';
import type { ScreenProps } from '../lib/route.js';
import { Refusal } from '../parts/refusal.js';
import { BacklinksScreen } from './backlinks.js';
import { DeleteScreen } from './delete.js';
import { DiffScreen } from './diff.js';
import { EditScreen } from './edit.js';
import { HistoryScreen } from './history.js';
import { MoveScreen } from './move.js';
import { NamespaceScreen } from './namespace.js';
import { NewPageScreen } from './new-page.js';
import { RecentScreen } from './recent.js';
import { SearchScreen } from './search.js';
import { SignInScreen } from './sign-in.js';
import { TagsScreen } from './tags.js';

type Screen = ComponentType<ScreenProps>;

function onFirstUse(load: () => Promise<Screen>): Screen {
  return function Lazy(props): VNode | null {
    const { value: Loaded, error } = useLoad(load, []);
    // A browser does not ask twice for a script that failed, and after an upgrade it has another name.
    if (error) return <Refusal error={error} retry={() => location.reload()} />;
    return Loaded ? <Loaded {...props} /> : null;
  };
}

const AccountScreen = onFirstUse(async () => (await import('../account/screen.js')).AccountScreen);

/** By the `do` of the URL. Any other shows the page. */
export const SCREENS = new Map<string, Screen>([
  ['edit', EditScreen],
  ['source', EditScreen],
  ['new', NewPageScreen],
  ['move', MoveScreen],
  ['delete', DeleteScreen],
  ['revisions', HistoryScreen],
  ['diff', DiffScreen],
  ['backlink', BacklinksScreen],
  ['index', NamespaceScreen],
  ['recent', RecentScreen],
  ['search', SearchScreen],
  ['tags', TagsScreen],
  ['login', SignInScreen],
  ['resendpwd', SignInScreen],
  ['media', onFirstUse(async () => (await import('../media/screen.js')).MediaScreen)],
  ['reports', onFirstUse(async () => (await import('./reports.js')).ReportsScreen)],
  ['profile', AccountScreen],
  ['subscribe', AccountScreen],
  ['admin', onFirstUse(async () => (await import('../admin/screen.js')).AdminScreen)],
]);
