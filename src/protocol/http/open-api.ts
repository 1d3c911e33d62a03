import { faultCatalogue } from '../../foundation/base/fault-catalogue.js';
import { VERSION } from '../../foundation/base/package-info.js';
import type { MethodFacts } from '../api/method.js';
import { accessOf, faultsOf, parametersOf } from '../rpc/describe/facts.js';
import { jsonSchemaOf } from '../rpc/schemas.js';
import type { RouteFacts } from './route-table.js';

const FAULT = { $ref: '#/components/responses/Fault' };
const asJson = (schema: object): object => ({ content: { 'application/json': { schema } } });

/** OpenAPI 3.1 in YAML. Each method appears as a path of the short form. */
export async function openApiYaml(
  methods: readonly MethodFacts[],
  routes: readonly RouteFacts[],
  serverUrl: string,
): Promise<string> {
  const paths: Record<string, Record<string, object>> = {};
  for (const method of methods) paths[`/jsonrpc/${method.name}`] = { post: describeMethod(method) };
  for (const route of routes) {
    for (const path of route.paths) {
      for (const verb of route.verbs) (paths[path] ??= {})[verb] = describeRoute(route, path, verb);
    }
  }
  const document = {
    openapi: '3.1.0',
    info: {
      title: 'wikiwire',
      version: VERSION,
      description:
        'Every method is also served over XML-RPC and JSON-RPC 2.0, with its parameters in the order shown.',
    },
    servers: [{ url: serverUrl }],
    security: [{ basic: [] }, { bearer: [] }, { cookie: [] }, { oauth1: [] }, {}],
    paths,
    components: COMPONENTS,
  };
  const { stringify } = await import('yaml');
  return stringify(document, { aliasDuplicateObjects: false, lineWidth: 0 });
}

function describeMethod(method: MethodFacts): object {
  const parameters = parametersOf(method);
  const properties = Object.fromEntries(parameters.map(({ name, schema }) => [name, schema]));
  const required = parameters.filter((parameter) => parameter.required).map(({ name }) => name);
  const faults = faultsOf(method.faults).map(({ code, message }) => `${code} ${message}`);
  const result = {
    result: jsonSchemaOf(method.result, 'output'),
    error: { $ref: '#/components/schemas/Success' },
  };
  return {
    operationId: method.name,
    tags: [method.name.slice(0, method.name.lastIndexOf('.'))],
    summary: method.description,
    description: accessOf(method),
    requestBody: {
      required: true,
      ...asJson({ type: 'object', properties, required: required.length > 0 ? required : undefined }),
    },
    responses: {
      200: {
        description: 'The result.',
        ...asJson({ type: 'object', required: ['result', 'error'], properties: result }),
      },
      default: {
        ...FAULT,
        description: faults.length > 0 ? `Besides the general faults: ${faults.join('; ')}` : undefined,
      },
    },
  };
}

function describeRoute(
  { summary, description, type, reply, body, query = [], headers = [] }: RouteFacts,
  path: string,
  verb: string,
): object {
  const described = (names: readonly string[], place: string): object[] =>
    names.map((name) => ({ name, in: place, required: place === 'path', schema: { type: 'string' } }));
  const inPath = Array.from(path.matchAll(/\{(\w+)\}/g), ([, name = '']) => name);
  return {
    tags: ['routes'],
    summary,
    description,
    parameters: [...described(inPath, 'path'), ...described(query, 'query'), ...described(headers, 'header')],
    requestBody: body && ['post', 'put', 'patch'].includes(verb) ? { content: { [body]: {} } } : undefined,
    responses: {
      '2XX': {
        description: 'Success.',
        content: { [type]: { schema: reply && jsonSchemaOf(reply, 'output') } },
      },
      default: FAULT,
    },
  };
}

const everyFault = Object.values(faultCatalogue);

const COMPONENTS = {
  securitySchemes: {
    basic: { type: 'http', scheme: 'basic' },
    bearer: { type: 'http', scheme: 'bearer' },
    cookie: { type: 'apiKey', in: 'cookie', name: 'DokuWiki', description: 'Set by `core.login`.' },
    oauth1: {
      type: 'apiKey',
      in: 'header',
      name: 'Authorization',
      description: 'An OAuth 1.0a signature (RFC 5849).',
    },
  },
  responses: {
    Fault: {
      description: 'A fault.',
      ...asJson({
        type: 'object',
        required: ['error'],
        properties: { error: { $ref: '#/components/schemas/Fault' } },
      }),
    },
  },
  schemas: {
    Success: {
      type: 'object',
      required: ['code', 'message'],
      properties: { code: { const: 0 }, message: { const: 'success' } },
    },
    Fault: {
      type: 'object',
      description: everyFault.map(({ code, text }) => `- \`${code}\` ${text}`).join('\n'),
      required: ['code', 'message'],
      properties: { code: { type: 'integer' }, message: { type: 'string' }, data: { type: 'object' } },
    },
  },
};
