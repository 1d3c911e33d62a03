// Every export is a feature. To remove one, delete its line and its folder.
export { audit } from './audit/index.js';
export { ldap } from './ldap/index.js';
export { mail } from './mail/index.js';
export { markup } from './markup/index.js';
export { mcp } from './mcp/index.js';
export { oauth2 } from './oauth2/index.js';
export { oidc } from './oidc/index.js';
export { remotes } from './remotes/index.js';
export { scripts } from './scripts/index.js';
export { webhooks } from './webhooks/index.js';
