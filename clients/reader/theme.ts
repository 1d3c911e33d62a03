import { applyTheme } from './lib/theme.js';

// Runs before the page is drawn, so that it does not flash in the other theme.
applyTheme();
