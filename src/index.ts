export type { Actor, Scope, User } from './base/actor.js';
export { Fault } from './base/fault.js';
export type { WikiEvents } from './events/catalogue.js';
export type { WikiEvent } from './events/event.js';
export { openWiki, type OpenOptions } from './server/open-wiki.js';
export { startServer, type RunningServer } from './server/start-server.js';
export type { Settings, SettingsInput } from './settings/settings.js';
export type { Wiki } from './wiki/wiki.js';
