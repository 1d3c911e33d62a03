import { faultCatalogue } from '../../src/foundation/base/fault-catalogue.js';
import { accountSettings } from '../../src/foundation/settings/accounts.js';
import { contentSettings } from '../../src/foundation/settings/content.js';
import { extensionSettings } from '../../src/foundation/settings/extensions.js';
import { limitSettings } from '../../src/foundation/settings/limits.js';
import { serverSettings } from '../../src/foundation/settings/server.js';
import { accessOf, faultsOf, parametersOf } from '../../src/protocol/rpc/describe/facts.js';
import { jsonSchemaOf } from '../../src/protocol/rpc/schemas.js';
import { FEATURES } from '../../src/server/features.js';
import { FIRST_METHODS, isOlderName } from './method-guide.js';
import { typeText } from './type-text.js';

const NOTICE = '<!-- Written by `npm run generate`. -->';

function table(heading, rows) {
  const line = (cells) => `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|')).join(' | ')} |`;
  return [heading, heading.map(() => '---'), ...rows].map(line).join('\n');
}

export function methodReference(methods, routes) {
  const groupOf = ({ name }) => name.split('.')[0];
  const current = methods.filter(({ name }) => !isOlderName(name));
  const sections = [...new Set(['wiki', 'core', ...current.map(groupOf)])].map(
    (group) => `## ${group}\n\n${describeAll(current.filter((method) => groupOf(method) === group))}`,
  );
  const first = FIRST_METHODS.map(([name, job]) => {
    if (!current.some((method) => method.name === name)) throw new Error(`There is no method ${name}`);
    return [`[\`${name}\`](#${name.replace('.', '').toLowerCase()})`, job];
  });
  const routeRows = routes.map(({ verbs, paths, summary }) => [
    verbs.join(', ').toUpperCase(),
    paths.map((path) => `\`${path}\``).join(', '),
    summary,
  ]);
  const faults = Object.entries(faultCatalogue).map(([kind, { code, status, text }]) => [
    code,
    `\`${kind}\``,
    status,
    text,
  ]);
  return `${NOTICE}

# Methods

Most new programs need only these, and [\`PUT\` and \`GET /media/ID\`](media.md) for files:

${table(['Method', 'To'], first)}

Every method is served over XML-RPC and JSON-RPC. Parameters go by position, or in JSON by name. A paged result has
\`next\` while there is more; pass it back as \`options.cursor\`. Dates are in UTC. A running wiki describes itself,
with its plugins' methods, at \`/docs\`, at \`/openapi.yaml\` and through \`rpc.discover\`.

A \`type\` in a history or a list of changes is one of [five letters](editing.md#kinds-and-types-of-change).

${sections.join('\n\n')}

## DokuWiki's older names

These are for existing clients, and answer as DokuWiki 2022 does. Each has a counterpart above.

${describeAll(methods.filter(({ name }) => isOlderName(name)))}

## Routes

${table(['Verbs', 'Paths', 'Serves'], routeRows)}

## Faults

A message starts with the text shown and goes on with the cause. The status is that of plain routes. XML-RPC and JSON-RPC
answer 200, and the short form 400, except for 401, a denial's 403, 429 and 503. JSON-RPC 2.0 gives -32601 for an unknown
method.

${table(['Code', 'Name', 'Status', 'Text'], faults)}
`;
}

function describeAll(methods) {
  return methods.map(describe).join('\n\n');
}

function describe(method) {
  if (method.description.startsWith('The same as')) return `### ${method.name}\n\n${method.description}`;
  const parameters = parametersOf(method);
  const signature = parameters.map(
    ({ name, required, schema }) => `${name}${required ? '' : '?'}: ${typeText(schema, true)}`,
  );
  const codes = [...new Set(faultsOf(method.faults).map(({ code }) => code))];
  const members = parameters.flatMap(({ name, schema }) => [
    [name, schema],
    ...Object.entries(schema.properties ?? {}),
  ]);
  const notes = members.flatMap(([name, { description = '', default: initial }]) => {
    const shownDefault = typeof initial === 'number' && initial !== 0 ? ` By default ${initial}.` : '';
    const isObvious = /^(A (page|media) id|The most items|The `next`)/.test(description);
    const note = `${isObvious ? '' : description}${shownDefault}`.trim();
    return note ? `- \`${name}\`: ${note}` : [];
  });
  return `### ${method.name}

\`(${signature.join(', ')})\` → \`${typeText(jsonSchemaOf(method.result, 'output'), true)}\`

${method.description} ${accessOf(method)}${codes.length > 0 ? ` Faults: ${codes.join(', ')}.` : ''}

${notes.join('\n')}`;
}

export function settingReference() {
  const groups = {
    Server: serverSettings,
    Content: contentSettings,
    'Sign-in': accountSettings,
    Plugins: extensionSettings,
    Limits: limitSettings,
  };
  for (const { name, settings } of FEATURES)
    if (settings) groups[name[0].toUpperCase() + name.slice(1)] = settings;
  const sections = Object.entries(groups).map(([title, settings]) => {
    const items = Object.entries(settings).map(
      ([name, schema]) =>
        `- **\`${name}\`** ${schema.description}${defaultOf(name, schema.parse(undefined))}`,
    );
    return `## ${title}\n\n${items.join('\n')}`;
  });
  return `${NOTICE}

# Settings

A flag beats a variable, which beats the file named by \`--config\` or \`WIKIWIRE_CONFIG\` (YAML or JSON), which beats what
\`wikiwire import\` stored. The variable for \`maxPageBytes\` is \`WIKIWIRE_MAX_PAGE_BYTES\`, and so on. In a variable, a list
is JSON or has commas, and a table is JSON. A size may have a unit, as in \`4MiB\`. Paths to plugins and scripts in a file
are relative to that file. Past a limit, the caller gets a fault that names it, and nothing is stored.

${sections.join('\n\n')}
`;
}

function defaultOf(name, value) {
  if (value === undefined || (typeof value === 'object' && Object.keys(value).length === 0)) return '';
  const shown = name.endsWith('Bytes') ? `${value / 2 ** 20}MiB` : [value].flat().join(', ');
  return ` Default: \`${shown}\`.`;
}
