import type { CallToolResult } from '@modelcontextprotocol/server';
import type { FaultKind } from '../../foundation/base/fault-catalogue.js';
import type { Fault } from '../../foundation/base/fault.js';

const TELL_THE_USER = 'Trying again will not help; tell the user.';

/** What an assistant should do next, where a fault's own message does not say. */
const ADVICE: Partial<Record<FaultKind, string>> = {
  unauthorized:
    'Ask the user to put a token of theirs in the settings of this MCP server, or to add ?login to its URL and sign in.',
  forbidden: TELL_THE_USER,
  uploadDenied: TELL_THE_USER,
  vetoed: TELL_THE_USER,
  internal: TELL_THE_USER,
  invalidParams: 'Correct the arguments and call again.',
  limitExceeded: 'Send or ask for less.',
  unavailable: 'A write may have been stored, so read before you repeat one.',
  noPageId: 'An id looks like "namespace:page_name".',
  noMediaId: 'An id looks like "namespace:name.png".',
  pageMissing:
    'Find the id with search or list_pages. get_history has the revisions, and tells if the page was moved or deleted.',
  emptyNewPage: 'Give it some text.',
  pageLocked: 'A person is editing it. Try again in a few minutes.',
  blockedWord: 'Leave that word out.',
  conflict:
    'Nothing was saved. Call read_page for the present text, make your change to that, and give its revision as baseRev.',
  targetExists: 'Choose another id.',
  partMissing: 'read_page gives the present source, and get_outline the anchors.',
  mediaMissing: 'Find the id with list_files.',
  mediaExists: 'Choose another id, or set overwrite to replace it.',
  badBase64: "Send the file's bytes in base64, with nothing such as data: before them.",
  emptyFile: "Send the file's bytes in base64.",
  extensionForbidden: 'Use a kind of file that this wiki takes.',
  contentMismatch: 'Give the id the extension that suits the content.',
};

export function toolError(fault: Fault): CallToolResult {
  // A denial's usual words are for DokuWiki's clients, and name a method that the assistant never saw.
  const problem = fault.isDenial ? `Not allowed: ${fault.detail}` : fault.message;
  return errorResult(problem, ADVICE[fault.kind]);
}

export function errorResult(problem: string, advice?: string): CallToolResult {
  return { isError: true, content: [{ type: 'text', text: advice ? `${problem}\n${advice}` : problem }] };
}
