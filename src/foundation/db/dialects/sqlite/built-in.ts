import { isBuiltin } from 'node:module';

export type BuiltInValue = string | number | bigint | Uint8Array | null;

// The part of node:sqlite that is used here. The types of Node.js 20 lack the module.
export interface BuiltInStatement {
  all(...values: BuiltInValue[]): BuiltInValue[][];
  run(...values: BuiltInValue[]): { changes: number | bigint; lastInsertRowid: number | bigint };
  columns(): { name: string }[];
  setReadBigInts(enabled: boolean): void;
  setReturnArrays(enabled: boolean): void;
  /** Since Node.js 24.22. Before that, only the garbage collector frees a statement. */
  close?(): void;
}

export interface BuiltInDatabase {
  prepare(sql: string): BuiltInStatement;
  close(): void;
}

interface BuiltInModule {
  readonly DatabaseSync: new (filename: string, options: object) => BuiltInDatabase;
}

const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);

/** Earlier versions lack `columns`, `setReturnArrays` and `timeout`. tools/built-in-sqlite.js makes the same test. */
export const HAS_BUILT_IN = isBuiltin('node:sqlite') && (major >= 24 || (major === 22 && minor >= 16));

/** Opens a connection that works on the calling thread, and waits up to `busyTimeoutMs` for a lock. */
export function openBuiltIn(filename: string, busyTimeoutMs: number): BuiltInDatabase {
  return new (loadQuietly().DatabaseSync)(filename, {
    timeout: busyTimeoutMs,
    // As sqlite3 has them, so that a statement from the settings means the same under both drivers.
    enableForeignKeyConstraints: false,
    enableDoubleQuotedStringLiterals: true,
  });
}

/** Before 24.15, loading the module prints a warning that it is experimental, which would not be a line of JSON. */
function loadQuietly(): BuiltInModule {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- It is only put back.
  const { emitWarning } = process;
  // Loading is synchronous, so no other code can warn meanwhile.
  process.emitWarning = () => undefined;
  try {
    return process.getBuiltinModule('node:sqlite') as BuiltInModule;
  } finally {
    process.emitWarning = emitWarning;
  }
}
