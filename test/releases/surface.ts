import { readdirSync, readFileSync } from 'node:fs';
import { createProgram } from '../../src/cli/program.js';
import { faultCatalogue } from '../../src/foundation/base/fault-catalogue.js';
import { sha256 } from '../../src/foundation/base/secrets.js';
import { environmentName } from '../../src/foundation/settings/settings.js';
import { isSafe } from '../../src/protocol/api/method.js';
import { parametersOf } from '../../src/protocol/rpc/describe/facts.js';
import { jsonSchemaOf } from '../../src/protocol/rpc/schemas.js';
import { BUILT_IN_METHODS, BUILT_IN_ROUTES } from '../../src/server/built-in-api.js';
import { settingsSchema } from '../../src/server/features.js';

const SCHEMA_FOLDER = new URL('../../schema/', import.meta.url);

/** All that a release promises besides its types, as plain data. Descriptions are left out: they may change. */
export function describeSurface() {
  const surface = {
    methods: BUILT_IN_METHODS.map(describeMethod),
    faults: Object.entries(faultCatalogue),
    routes: Object.values(BUILT_IN_ROUTES).flatMap(describeRoute),
    commands: describeCommand(createProgram(), ''),
    settings: Object.entries(settingsSchema.shape).map(describeSetting),
    migrations: readdirSync(SCHEMA_FOLDER)
      .filter((name) => !['index.ts', 'migration.ts'].includes(name))
      .map((name) => [
        name,
        sha256(readFileSync(new URL(name, SCHEMA_FOLDER), 'utf8').replaceAll('\r\n', '\n')),
      ]),
  };
  const byName = Object.entries(surface).map(([part, entries]) => [part, Object.fromEntries(entries)]);
  const isDescription = (key, value) => key === 'description' && typeof value === 'string';
  return JSON.parse(
    JSON.stringify(Object.fromEntries(byName), (key, value) =>
      isDescription(key, value) ? undefined : value,
    ),
  );
}

function describeMethod(method) {
  const { name, scope, audience = 'rules', result } = method;
  return [
    name,
    {
      scope,
      audience,
      safe: isSafe(method),
      params: parametersOf(method),
      result: jsonSchemaOf(result, 'output'),
    },
  ];
}

function describeRoute({ paths, verbs, type, body, query = [], headers = [] }) {
  return verbs.flatMap((verb) =>
    paths.map((path) => [`${verb.toUpperCase()} ${path}`, { type, body, query, headers }]),
  );
}

function describeCommand(command, parent) {
  const name = `${parent} ${command.name()}`.trim();
  const describeValue = ({ variadic, defaultValue, argChoices }) => ({
    variadic,
    default: defaultValue,
    choices: argChoices,
  });
  const params = command.registeredArguments.map((each) => ({
    required: each.required,
    ...describeValue(each),
  }));
  const flags = command.options.map((each) => [
    each.long,
    {
      short: each.short,
      takesValue: each.required || each.optional,
      required: each.mandatory,
      variable: each.envVar,
      ...describeValue(each),
    },
  ]);
  const facts = { params, flags: Object.fromEntries(flags) };
  return [
    ...[name, ...command.aliases().map((alias) => `${parent} ${alias}`)].map((spelling) => [spelling, facts]),
    ...command.commands.flatMap((child) => describeCommand(child, name)),
  ];
}

function describeSetting([name, schema]) {
  const { success, data } = schema.safeParse(undefined);
  return [
    name,
    {
      variable: environmentName(name),
      required: !success,
      default: data,
      schema: jsonSchemaOf(schema, 'input'),
    },
  ];
}
