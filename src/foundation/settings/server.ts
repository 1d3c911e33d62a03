import { z } from 'zod';
import { looseBoolean, looseInteger } from '../base/loose.js';
import { choice, count, httpUrl, list, size } from './kinds.js';

export const serverSettings = {
  database: z
    .string()
    .trim()
    .regex(
      /^(sqlite3?:|(postgres(ql)?|mysql|mariadb):\/\/)./i,
      'expected sqlite:PATH, postgres://… or mysql://…',
    )
    .default('sqlite:data/wiki.sqlite')
    .describe('Where the wiki is kept: `sqlite:PATH`, `postgres://…` or `mysql://…`.'),
  databaseConnections: looseInteger(z.int().min(2))
    .default(10)
    .describe('The most connections that one process opens to a database server.'),
  databaseTimeoutSeconds: looseInteger(z.int().min(2).max(3600))
    .default(20)
    .describe('How long a call waits for a statement or for the write lock before it gets 503.'),
  host: z.string().trim().min(1).default('127.0.0.1').describe('The address to listen on.'),
  port: looseInteger(z.int().min(0).max(65535))
    .default(3000)
    .describe('The port to listen on; 0 picks a free one.'),
  workers: count(256).default(1).describe('How many processes `wikiwire serve` runs on the one port.'),
  publicUrl: httpUrl
    .optional()
    .describe('The URL that clients use, where a proxy makes it differ from the one served.'),
  trustedProxies: list(z.string())
    .default([])
    .describe(
      'Addresses or CIDR ranges (or `loopback`) whose `X-Forwarded-*` headers are believed. Empty means a proxy on this machine.',
    ),
  corsOrigins: list(httpUrl).default([]).describe('Origins whose pages may call this wiki from a browser.'),
  reader: looseBoolean
    .default(true)
    .describe(
      'Whether to serve the reader at `/ui/`, and to send browsers there from `/` and from old addresses.',
    ),
  readerOrigins: list(httpUrl)
    .default([])
    .describe(
      'Other origins whose pictures, videos and frames the reader shows in pages. The rest become links.',
    ),
  compressReplies: looseBoolean
    .default(true)
    .describe('Whether to gzip replies for callers who ask. Turn it off where a proxy does that.'),
  mediaCacheSeconds: looseInteger(z.int().min(0))
    .default(0)
    .describe(
      'How long a shared cache may serve a public file without asking whether it has changed or been hidden.',
    ),
  logLevel: choice(['silent', 'error', 'warn', 'info', 'debug'])
    .default('info')
    .describe('How much to log. `debug` adds a line for every call.'),
  metricsToken: z
    .string()
    .min(1)
    .optional()
    .describe('A Bearer token that may read `/metrics`, and nothing else.'),
  shutdownSeconds: count(3600)
    .default(30)
    .describe('How long calls in flight may take to finish after a signal to stop.'),
  cacheBytes: size
    .default(96 * 2 ** 20)
    .describe('The memory that one process shares out among its caches of text, HTML and thumbnails.'),
};
