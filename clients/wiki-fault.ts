import { FaultCode } from './generated.js';

export interface ConflictData {
  /** The page's new id, if it has been moved. */
  readonly id: string;
  /** The page's current revision. */
  readonly revision: number;
  readonly conflicts: readonly { line: number; base: string; current: string; yours: string }[];
  /**
   * The whole page in order: lines that merged, and the two sides of each conflict. A side that has no lines is absent.
   * Choose sides, join all with line feeds, and save that from `revision`. Like the members below, it needs the scope `read`.
   */
  readonly parts?: readonly (string | { readonly current?: string; readonly yours?: string })[];
  /** False if the page has been deleted. */
  readonly exists?: boolean;
  /** That of the current text. */
  readonly syntax?: 'dokuwiki' | 'markdown';
}

/** The wiki refused a call. A failure of the network is not one of these. */
export class WikiFault extends Error {
  override readonly name = 'WikiFault';

  constructor(
    /** One of `FaultCode`, or 0 for a reply that was not the wiki's own. */
    readonly code: number,
    message: string,
    readonly status: number,
    /** XML-RPC cannot carry it. */
    readonly data?: unknown,
  ) {
    super(message);
  }

  isConflict(): this is WikiFault & { readonly data: ConflictData | undefined } {
    return this.code === FaultCode.conflict;
  }
}

export interface ErrorMember {
  readonly code: number;
  readonly message: string;
  readonly data?: unknown;
}

const STATUS_BY_CODE: Readonly<Record<number, number>> = {
  [FaultCode.forbidden]: 403,
  [FaultCode.throttled]: 429,
  [FaultCode.unavailable]: 503,
};

/** A batch as a whole has the status 200. Each fault gets the one that its call would have had alone. */
export function faultInBatch({ code, message, data }: ErrorMember): WikiFault {
  // Other faults share its code.
  const isUnauthorized = code === FaultCode.unauthorized && message.includes('not authorized');
  return new WikiFault(code, message, isUnauthorized ? 401 : (STATUS_BY_CODE[code] ?? 200), data);
}

/** Reads a JSON reply of any route, and throws the fault in it if there is one. */
export async function readJson(response: Response): Promise<Record<string, unknown>> {
  const text = await response.text();
  let reply: { error?: ErrorMember | null } | null;
  try {
    reply = JSON.parse(text) as typeof reply;
  } catch {
    throw unexpected(response);
  }
  if (reply?.error?.code)
    throw new WikiFault(reply.error.code, reply.error.message, response.status, reply.error.data);
  if (!reply || !response.ok) throw unexpected(response);
  return reply;
}

export function unexpected({ status }: Response): WikiFault {
  return new WikiFault(0, `HTTP ${status} with a reply that is not a wiki's; check the URL`, status);
}
