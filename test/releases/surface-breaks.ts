import { isDeepStrictEqual } from 'node:util';

/** What the surface `now` has lost or narrowed of the surface `then`, one line each. Additions are fine. */
export function surfaceBreaks(then, now) {
  const compareEntries = {
    methods: method,
    routes: route,
    commands: command,
    settings: setting,
    faults: same,
    migrations: same,
  };
  return Object.entries(compareEntries).flatMap(([part, compare]) =>
    kept(part, then[part], now[part], compare),
  );
}

/** Each member or item of `then` must still be there, and pass `compare`. */
function kept(path, then = {}, now = {}, compare) {
  return Object.entries(then).flatMap(([name, value]) =>
    Object.hasOwn(now, name) ? compare(`${path} ${name}`, value, now[name]) : `${path} ${name} is gone`,
  );
}

function same(path, then, now) {
  return isDeepStrictEqual(then, now)
    ? []
    : [`${path} was ${JSON.stringify(then)} and is ${JSON.stringify(now)}`];
}

/** A member that `then` lacks may come. */
function sameMembers(path, then, now, names) {
  return names
    .filter((name) => then[name] !== undefined)
    .flatMap((name) => same(`${path} ${name}`, then[name], now[name]));
}

function included(path, then = [], now = []) {
  return then.filter((value) => !now.includes(value)).map((value) => `${path} ${value} is gone`);
}

/** No list means any value. */
function choices(path, then, now) {
  if (!now) return [];
  return then ? included(path, then, now) : [`${path} now takes only ${now}`];
}

/** Parameters by position or flags by name. Neither an old one nor a new one may become required. */
function inputs(path, then, now, compare) {
  const demanded = Object.keys(now).filter((name) => now[name].required && !then[name]?.required);
  return [...kept(path, then, now, compare), ...demanded.map((name) => `${path} ${name} is now required`)];
}

function method(path, then, now) {
  const parameter = (at, old, current) => [
    ...sameMembers(at, old, current, ['name']),
    ...input(at, old.schema, current.schema),
  ];
  return [
    ...sameMembers(path, then, now, ['scope', 'audience', 'safe']),
    ...inputs(`${path} parameter`, then.params, now.params, parameter),
    ...output(`${path} result`, then.result, now.result),
  ];
}

function route(path, then, now) {
  return [
    ...sameMembers(path, then, now, ['type', 'body']),
    ...['query', 'headers'].flatMap((place) => included(`${path} ${place}`, then[place], now[place])),
  ];
}

function command(path, then, now) {
  const value = (at, old, current) => [
    ...sameMembers(at, old, current, [
      'short',
      'takesValue',
      'variable',
      'default',
      ...(old.variadic ? ['variadic'] : []),
    ]),
    ...choices(at, old.choices, current.choices),
  ];
  return [
    ...inputs(`${path} argument`, then.params, now.params, value),
    ...inputs(path, then.flags, now.flags, value),
  ];
}

function setting(path, then, now) {
  // A program can rely on a type being allowed. One that wants others refused states its own list.
  const compareDefaults = path === 'settings mediaExtensions' ? included : same;
  return [
    ...sameMembers(path, then, now, ['variable', 'required']),
    ...compareDefaults(`${path} default`, then.default, now.default),
    ...input(path, then.schema, now.schema),
  ];
}

const LOWER_BOUNDS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems'];
const UPPER_BOUNDS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'];

/** The JSON schema `now` must accept all that `then` did. */
function input(path, then = {}, now = {}) {
  if (then.anyOf) return then.anyOf.flatMap((each) => input(path, each, now));
  if (now.anyOf)
    return now.anyOf.map((each) => input(path, then, each)).sort((a, b) => a.length - b.length)[0];
  const isWider = now.type === undefined || (then.type === 'integer' && now.type === 'number');
  const tightened = [
    ...LOWER_BOUNDS.filter((bound) => now[bound] > (then[bound] ?? -Infinity)),
    ...UPPER_BOUNDS.filter((bound) => now[bound] < (then[bound] ?? Infinity)),
    ...['pattern', 'format', 'const'].filter((rule) => rule in now && now[rule] !== then[rule]),
  ];
  return [
    ...(isWider ? [] : same(`${path} type`, then.type, now.type)),
    ...sameMembers(path, then, now, ['default']),
    ...choices(path, then.enum, now.enum),
    ...tightened.map((rule) => `${path} has the stricter ${rule} ${now[rule]}`),
    ...(now.required ?? [])
      .filter((name) => !then.required?.includes(name))
      .map((name) => `${path} ${name} is now required`),
    ...nested(path, then, now, input),
  ];
}

/** The JSON schema `now` must give all that `then` did. Some clients read members by position, so new ones go last. */
function output(path, then = {}, now = {}) {
  const [oldMembers, members] = [then, now].map(({ properties = {} }) => Object.keys(properties));
  const remaining = oldMembers.filter((name) => members.includes(name));
  return [
    ...sameMembers(path, then, now, ['type', 'format', 'contentEncoding']),
    ...(now.enum ? included(path, then.enum, now.enum) : []),
    ...same(`${path} order`, remaining, members.slice(0, remaining.length)),
    ...remaining
      .filter((name) => then.required?.includes(name) && !now.required?.includes(name))
      .map((name) => `${path} ${name} may now be missing`),
    ...nested(path, then, now, output),
  ];
}

function nested(path, then, now, compare) {
  const inner = ['items', 'additionalProperties'].filter((key) => then[key] ?? now[key]);
  return [
    ...kept(path, then.properties, now.properties, compare),
    ...inner.flatMap((key) => compare(`${path} ${key}`, then[key], now[key])),
  ];
}
