import { faultCatalogue, type FaultKind } from './fault-catalogue.js';
import { escapeJsonControls } from './text.js';

export interface FaultOptions {
  /** Machine-readable detail for the caller. */
  readonly data?: Readonly<Record<string, unknown>>;
  /** For the log only. */
  readonly cause?: unknown;
  /** Words that complete the catalogue's text, such as the method that a denial names. */
  readonly subject?: string;
}

/** A failure whose message is safe and useful to show the caller. Any other error stays in the log. */
export class Fault extends Error {
  override readonly name = 'Fault';
  readonly code: number;
  readonly status: number;
  readonly data: FaultOptions['data'];

  constructor(
    readonly kind: FaultKind,
    readonly detail = '',
    { data, cause, subject }: FaultOptions = {},
  ) {
    const { code, status, text } = faultCatalogue[kind];
    const opening = subject ? `${text} ${subject}` : text;
    const separator = /[.!]$/.test(opening) ? ' ' : ': ';
    super(detail ? opening + separator + detail : opening, { cause });
    this.code = code;
    this.status = status;
    this.data = data;
  }

  get isDenial(): boolean {
    return this.kind === 'unauthorized' || this.kind === 'forbidden';
  }
}

export function limitExceeded(subject: string, setting: string, limit: number): Fault {
  return new Fault('limitExceeded', `${subject} (${setting} is ${limit})`, { data: { setting, limit } });
}

/** A caller's text, short and escaped, for use inside a message. */
export function quote(text: string): string {
  return escapeJsonControls(JSON.stringify(text.length > 120 ? `${text.slice(0, 120)}…` : text));
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return error.errors.map(messageOf).join('; ');
  return error instanceof Error ? error.message : String(error);
}

/** Node.js reports every network failure as "fetch failed", with the reason as its cause. */
export function reasonOfFetch(error: unknown): string {
  return messageOf((error as Error).cause ?? error);
}
