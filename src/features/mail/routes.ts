import { page, type RouteTable } from '../../protocol/http/route-table.js';

export const routes = {
  unsubscribe: {
    paths: ['/mail/unsubscribe'],
    summary: 'Ends the subscription that a mail came from (RFC 8058)',
    query: ['key'],
    ...page,
  },
} as const satisfies RouteTable;
