import type * as Tree from './tree.js';

export { WikiClient, type Change, type ClientOptions, type PageTree, type UploadOptions } from './client.js';
export { FaultCode } from './generated.js';
export type { Methods } from './generated.js';
export { OAuthFlow, type OAuthCredentials } from './oauth.js';
export { WikiFault, type ConflictData } from './wiki-fault.js';
export type { Tree };
