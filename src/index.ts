// For the members that features add to the types `Wiki` and `Settings`.
import './features/index.js';

export type { Custom, Document, Node } from './content/markup/nodes.js';
export type { PageReader } from './content/markup/page-reader.js';
export type { MarkupRule } from './content/markup/rule.js';
export { LOCAL_OPERATOR, type Actor, type Scope, type User } from './foundation/base/actor.js';
export { Fault } from './foundation/base/fault.js';
export type { Job } from './foundation/base/jobs.js';
export type { WikiEvent } from './foundation/events/event.js';
export type { WikiEvents } from './foundation/events/wiki-events.js';
export type { Settings, SettingsInput } from './foundation/settings/settings.js';
export type { SignInBackend } from './identity/auth/backend.js';
export type { Plugin, PluginHost, PluginRoute, RouteReply, RouteRequest } from './protocol/plugins/plugin.js';
export { mountWiki, type MountedWiki } from './server/mount-wiki.js';
export { openWiki, type OpenOptions } from './server/open-wiki.js';
export { startServer, type RunningServer } from './server/start-server.js';
export type { Wiki } from './wiki/wiki.js';
