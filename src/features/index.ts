// Every export is a feature. To remove one, delete its line and its folder.
export { markup } from './markup/index.js';
export { mcp } from './mcp/index.js';
export { remotes } from './remotes/index.js';
export { scripts } from './scripts/index.js';
export { webhooks } from './webhooks/index.js';
