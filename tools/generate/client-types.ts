import { faultCatalogue } from '../../src/foundation/base/fault-catalogue.js';
import { SYNTAXES } from '../../src/foundation/base/syntax.js';
import { isSafe } from '../../src/protocol/api/method.js';
import { parametersOf } from '../../src/protocol/rpc/describe/facts.js';
import { jsonSchemaOf } from '../../src/protocol/rpc/schemas.js';
import { typeText } from './type-text.js';

export function clientTypes(methods) {
  const isPaged = (method) => jsonSchemaOf(method.result, 'output').properties?.next;
  const positions = methods
    .filter(isPaged)
    .map(({ name, params }) => [name, Object.keys(params).indexOf('options')]);
  const codes = Object.entries(faultCatalogue).map(([kind, { code }]) => [kind, code]);
  return `// Written by \`npm run generate\` from the method registry.

export interface Methods {
${methods.map(entry).join('\n')}
}

/** Those that change nothing, and so may be sent again. */
export const SAFE_METHODS: ReadonlySet<string> = new Set(${JSON.stringify(methods.filter(isSafe).map(({ name }) => name))});

/** For each paged method, which parameter takes the cursor. */
export const OPTIONS_POSITION = ${JSON.stringify(Object.fromEntries(positions))};

export const FaultCode = ${JSON.stringify(Object.fromEntries(codes))} as const;
`;
}

/** The server's own definitions, which the client cannot import. */
export function treeTypes(source) {
  const syntax = `type Syntax = ${SYNTAXES.map((name) => `'${name}'`).join(' | ')};`;
  return `// Written by \`npm run generate\`: the nodes that \`wiki.getPageTree\` gives.\n\n${source.replace(/^import .*/, syntax).replace(/readonly (?=\w+\??:)/g, '')}`;
}

function entry(method) {
  const parameters = parametersOf(method);
  const lastRequired = parameters.findLastIndex(({ required }) => required);
  const params = parameters.map(
    ({ name, schema }, at) => `${name}${at > lastRequired ? '?' : ''}: ${typeText(schema)}`,
  );
  return `/** ${method.description} */
'${method.name}': { params: [${params.join(', ')}]; result: ${typeText(jsonSchemaOf(method.result, 'output'))} };`;
}
