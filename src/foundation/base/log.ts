import { destination, pino, type DestinationStream, type Logger } from 'pino';
import { escapeJsonControls } from './text.js';

export type Log = Logger;

/** Tells whoever asked for something that it was done, but perhaps not as they meant. */
export type Warn = (warning: string) => void;

/** JSON lines on standard error, which leaves standard output to a command's result. */
export function createLog(level: string, stream: DestinationStream = destination(2)): Log {
  return pino(
    { level, serializers: { err: describeError }, hooks: { streamWrite: escapeJsonControls } },
    stream,
  );
}

/** Drivers attach the failed statement and its values to their errors, so only named fields are logged. */
function describeError(error: unknown): unknown {
  if (!(error instanceof Error)) return String(error);
  return {
    type: error.name,
    code: 'code' in error ? error.code : undefined,
    message: error.message,
    stack: error.stack,
    cause: error.cause === undefined ? undefined : describeError(error.cause),
  };
}
