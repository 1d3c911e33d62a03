import { isDeepStrictEqual } from 'node:util';
import { Fault, quote } from '../../foundation/base/fault.js';
import { isStruct, type Struct } from '../../foundation/base/loose.js';
import { normalizeName, didYouMean } from '../../foundation/base/did-you-mean.js';
import { isSafe, type Method } from '../api/method.js';
import { inputSchemaOf, type JsonSchema } from './schemas.js';

/** Where a method takes named values: among its parameters, in a struct, or in each struct of a list. */
interface Place {
  /** Undefined for the parameters themselves. */
  readonly parameter?: string;
  readonly label: string;
  readonly keys: readonly string[];
}

/** What other methods and other wikis call the same thing. */
const SYNONYMS: Readonly<Record<string, readonly string[]>> = {
  sum: ['summary'],
  summary: ['sum'],
  minor: ['isminor', 'minoredit'],
  isminor: ['minor'],
  ow: ['overwrite'],
  overwrite: ['ow'],
  rev: ['revision', 'version'],
  namespace: ['ns'],
  cursor: ['next'],
  password: ['passwd', 'pwd', 'newpassword'],
  mail: ['email'],
  expiresIn: ['expiry', 'ttl'],
};

/** A caller who sends this relies on it to protect someone's edit, so no method that writes may ignore it. */
const BASE_REV = 'baseRev';

/**
 * Refuses a key that is a near miss of a real one, or a real one in the wrong place. Ignoring it would do something
 * other than was asked, and report success. Any other unknown key is ignored, as DokuWiki's clients need.
 */
export function checkUnknownKeys(method: Method, named: Struct, surplus: readonly unknown[]): void {
  const places = placesOf(method);
  const check = (struct: Struct, here: Place | undefined): void => {
    for (const key in struct) {
      if (here?.keys.includes(key) || (struct[key] ?? undefined) === undefined) continue;
      const problem =
        (here && misspelling(key, struct, here)) ??
        misplacement(
          key,
          struct[key],
          named,
          places.filter((place) => place !== here),
        ) ??
        ignoredBaseRev(key, method, places);
      if (problem) throw new Fault('invalidParams', `${method.name} ${problem}`);
    }
  };
  for (const place of places) for (const struct of structsAt(place, named)) check(struct, place);
  for (const struct of surplus.filter(isStruct)) check(struct, undefined);
}

function misspelling(key: string, struct: Struct, { keys, label }: Place): string | undefined {
  const letters = normalizeName(key);
  const isOtherForm = (real: string): boolean =>
    SYNONYMS[real]?.includes(letters) === true ||
    (letters.length >= 4 && normalizeName(real).startsWith(letters)) ||
    (real.length >= 7 && letters.startsWith(normalizeName(real)));
  const meant = didYouMean(key, keys) ?? keys.find(isOtherForm);
  // Some clients send both spellings, to suit several servers.
  if (!meant || (struct[meant] ?? undefined) !== undefined) return undefined;
  return `has no ${quote(key)} ${label}; did you mean ${meant}?`;
}

function misplacement(
  key: string,
  value: unknown,
  named: Struct,
  others: readonly Place[],
): string | undefined {
  for (const place of others) {
    const meant = spelledAlike(key, place.keys);
    if (!meant) continue;
    const structs = structsAt(place, named);
    if (structs.length === 0 || structs.some((struct) => !isDeepStrictEqual(struct[meant], value)))
      return `ignores ${quote(key)} there; ${meant} goes ${place.label}`;
  }
  return undefined;
}

function ignoredBaseRev(key: string, method: Method, places: readonly Place[]): string | undefined {
  if (isSafe(method) || !spelledAlike(key, [BASE_REV]) || places.some(({ keys }) => keys.includes(BASE_REV)))
    return undefined;
  return `cannot check ${quote(key)}; wiki.putPage and wiki.edit take ${BASE_REV}`;
}

function spelledAlike(key: string, keys: readonly string[]): string | undefined {
  return keys.find((real) => normalizeName(real) === normalizeName(key));
}

function structsAt({ parameter }: Place, named: Struct): Struct[] {
  return parameter === undefined ? [named] : [named[parameter]].flat().filter(isStruct);
}

function placesOf(method: Method): readonly Place[] {
  const inner = Object.entries(method.params).flatMap(([parameter, schema]) => {
    const described = inputSchemaOf(schema);
    const isList = described.type === 'array';
    const { properties, additionalProperties } = ((isList ? described.items : described) ?? {}) as JsonSchema;
    if (!properties || additionalProperties) return [];
    return { parameter, label: `in ${isList ? 'each of ' : ''}${parameter}`, keys: Object.keys(properties) };
  });
  return [{ label: 'among its parameters', keys: Object.keys(method.params) }, ...inner];
}
