import { isBuiltin } from 'node:module';

const [major, minor] = process.versions.node.split('.').map(Number);

/** The same test as in src/foundation/db/dialects/sqlite/built-in.ts. */
export const HAS_BUILT_IN_SQLITE = isBuiltin('node:sqlite') && (major >= 24 || (major === 22 && minor >= 16));
