import { render } from 'preact';
import { App } from './app.js';
import { followLinks } from './lib/route.js';

followLinks();
render(<App />, document.getElementById('Reader') ?? document.body);
