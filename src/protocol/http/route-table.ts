import { z } from 'zod';
import { PASSWORD_PATH, RESET_PATH } from '../../identity/auth/password-links.js';
import { wikiView } from '../api/methods/viewing.js';
import { urlOptions } from '../api/url-patterns.js';
import { PART_TYPE } from './tus-headers.js';

export const VERBS = ['get', 'head', 'post', 'put', 'patch', 'delete', 'options'] as const;
type Verb = (typeof VERBS)[number];

export interface RouteFacts {
  /** Aliases follow the first. */
  readonly paths: readonly string[];
  readonly verbs: readonly Verb[];
  readonly summary: string;
  readonly description?: string;
  /** The media type of a successful answer, and of the body if one is sent. */
  readonly type: string;
  readonly body?: string;
  /** The shape of a successful answer in JSON. */
  readonly reply?: z.ZodType;
  readonly query?: readonly string[];
  readonly headers?: readonly string[];
}

/** Routes by the name under which `GET /` lists them. */
export type RouteTable = Readonly<Record<string, RouteFacts>>;

export const FORM = 'application/x-www-form-urlencoded';
export const page = { verbs: ['get', 'post'], type: 'text/html', body: FORM } as const;
const flowEndpoint = { verbs: ['get', 'post'], type: FORM, body: FORM } as const;
const SCALING = ['w', 'h', 'fit', 'format'];

export const CONDITIONS = ['If-Match', 'If-None-Match', 'If-Unmodified-Since'];

export const uploaded = z.object({
  id: z.string(),
  size: z.int(),
  revision: z.int(),
  hash: z.string().describe('The MD5 of the content, which is also the ETag.'),
});

export const uploadedFiles = z.object({ files: z.array(uploaded) });

export const openUploads = z.object({
  uploads: z.array(
    z.object({
      key: z.string().describe('Its URL is `/uploads/KEY`.'),
      id: z.string(),
      size: z.int(),
      offset: z.int(),
      md5: z.string().nullable().describe('As announced.'),
      replaces: z
        .string()
        .nullable()
        .describe('The MD5 of the file that it may replace; empty for none, null for any.'),
      expires: z.int().describe('A Unix time.'),
    }),
  ),
});

/** The core's routes, for `GET /` and the API description. A test checks that the router has exactly these. */
export const ROUTES = {
  index: { paths: ['/'], verbs: ['get'], summary: 'A list of endpoints', type: 'application/json' },
  xmlrpc: {
    paths: ['/xmlrpc', '/RPC2', '/lib/exe/xmlrpc.php'],
    verbs: ['post'],
    summary: 'XML-RPC',
    type: 'text/xml',
    body: 'text/xml',
  },
  jsonrpc: {
    paths: ['/jsonrpc', '/lib/exe/jsonrpc.php'],
    verbs: ['post'],
    summary: 'JSON-RPC 2.0 and 1.x',
    type: 'application/json',
    body: 'application/json',
  },
  shortForm: {
    paths: ['/jsonrpc/{method}', '/lib/exe/jsonrpc.php/{method}'],
    verbs: ['post'],
    summary: "DokuWiki's short form: the body holds only the parameters",
    type: 'application/json',
    body: 'application/json',
  },
  pages: {
    paths: ['/pages/{id}', '/pages'],
    verbs: ['get'],
    summary: '`wiki.view`, with an ETag',
    type: 'application/json',
    reply: wikiView.result,
    query: ['rev', 'at', 'redirect', 'signMedia', 'expiresIn', ...Object.keys(urlOptions)],
    headers: ['If-None-Match'],
  },
  media: {
    paths: ['/media/{id}'],
    verbs: ['get', 'head'],
    summary: 'Download a file, or a scaled picture',
    type: '*/*',
    query: ['rev', ...SCALING],
    headers: [...CONDITIONS, 'Range', 'If-Range'],
  },
  upload: {
    paths: ['/media/{id}'],
    verbs: ['put'],
    summary: 'Upload a file as a stream',
    type: 'application/json',
    body: 'application/octet-stream',
    reply: uploaded,
    query: ['modified'],
    headers: CONDITIONS,
  },
  uploadMany: {
    paths: ['/media'],
    verbs: ['put'],
    summary: 'Upload many small files, each in a field named after its id',
    type: 'application/json',
    body: 'multipart/form-data',
    reply: uploadedFiles,
    query: ['modified'],
    headers: CONDITIONS,
  },
  uploadTerms: {
    paths: ['/uploads'],
    verbs: ['options'],
    summary: 'tus: what the server supports',
    type: '*/*',
  },
  openUploads: {
    paths: ['/uploads'],
    verbs: ['get'],
    summary: "The caller's unfinished uploads",
    type: 'application/json',
    reply: openUploads,
  },
  beginUpload: {
    paths: ['/uploads'],
    verbs: ['post'],
    summary: 'tus: begin an upload that can be resumed',
    type: '*/*',
    body: PART_TYPE,
    headers: ['Tus-Resumable', 'Upload-Length', 'Upload-Metadata', ...CONDITIONS],
  },
  resumable: {
    paths: ['/uploads/{key}'],
    verbs: ['head', 'patch', 'delete', 'post'],
    summary: 'tus: ask for the offset of an upload, continue it, or give it up',
    type: '*/*',
    body: PART_TYPE,
    headers: ['Tus-Resumable', 'Upload-Offset', 'X-HTTP-Method-Override'],
  },
  fetch: {
    paths: ['/lib/exe/fetch.php', '/lib/exe/detail.php'],
    verbs: ['get', 'head'],
    summary: "Download a file by DokuWiki's URL",
    type: '*/*',
    query: ['media', 'rev', ...SCALING],
  },
  changes: {
    paths: ['/changes'],
    verbs: ['get'],
    summary: 'Changes as server-sent events, from now or from a cursor',
    type: 'text/event-stream',
    query: ['cursor', 'namespace', 'meta', 'access'],
    headers: ['Last-Event-ID'],
  },
  feed: {
    paths: ['/feed.php'],
    verbs: ['get'],
    summary: 'The latest changes in Atom',
    type: 'application/atom+xml',
    query: ['ns', 'num'],
  },
  oauth: {
    paths: ['/oauth'],
    verbs: ['get'],
    summary: 'The OAuth discovery document',
    type: 'application/json',
  },
  requestToken: {
    paths: ['/oauth/request_token'],
    summary: 'OAuth: get a request token',
    query: ['scope'],
    ...flowEndpoint,
  },
  authorize: {
    paths: ['/oauth/authorize'],
    summary: 'OAuth: the consent page',
    query: ['oauth_token'],
    ...page,
  },
  accessToken: {
    paths: ['/oauth/access_token'],
    summary: 'OAuth: trade a verifier for an access token',
    ...flowEndpoint,
  },
  tokens: { paths: ['/oauth/tokens'], summary: "A user's applications and tokens", ...page },
  consumers: { paths: ['/oauth/consumers'], summary: "An administrator's consumers and keys", ...page },
  password: {
    paths: [PASSWORD_PATH],
    summary: 'Where an invitation or a reset leads',
    query: ['token'],
    ...page,
  },
  reset: { paths: [RESET_PATH], summary: 'Asking for a link to choose a new password', ...page },
  doku: {
    paths: ['/doku.php'],
    summary: "The OAuth flow under DokuWiki's URL, and a page's source, HTML or code blocks",
    query: ['do[oauth]', 'do', 'id', 'rev', 'codeblock'],
    ...page,
  },
  openapi: {
    paths: ['/openapi.yaml'],
    verbs: ['get'],
    summary: 'This description',
    type: 'application/yaml',
  },
  reader: {
    paths: ['/ui', '/ui/{name}'],
    verbs: ['get'],
    summary: 'The reader, to which browsers are sent from `/` and from old addresses',
    type: 'text/html',
  },
  robots: {
    paths: ['/robots.txt'],
    verbs: ['get'],
    summary: 'What search engines may visit',
    type: 'text/plain',
  },
  sitemap: {
    paths: ['/sitemap.xml'],
    verbs: ['get'],
    summary: 'The pages that anyone may read',
    type: 'application/xml',
    query: ['part'],
  },
  docs: { paths: ['/docs'], verbs: ['get'], summary: 'An explorer for it', type: 'text/html' },
  assets: {
    paths: ['/assets/{name}'],
    verbs: ['get'],
    summary: "Styles and scripts of the server's own pages",
    type: '*/*',
  },
  health: {
    paths: ['/healthz'],
    verbs: ['get'],
    summary: 'Readiness: whether the database answers',
    type: 'application/json',
  },
  metrics: {
    paths: ['/metrics'],
    verbs: ['get'],
    summary: 'Prometheus metrics, for administrators',
    type: 'text/plain',
  },
} as const satisfies RouteTable;

/** A route's paths as the router writes them. */
export function pathsOf(name: keyof typeof ROUTES): string[] {
  return ROUTES[name].paths.map(routerPath);
}

/** `{id}` may hold slashes, as an id may. Any other parameter is one segment. */
export function routerPath(path: string): string {
  return path.replace('{id}', '*id').replace(/\{(\w+)\}/g, ':$1');
}
