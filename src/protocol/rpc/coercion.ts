import { isUtf8 } from 'node:buffer';
import type { z } from 'zod';
import { isStruct } from '../../foundation/base/loose.js';
import { inputSchemaOf, type JsonSchema } from './schemas.js';
import { spellingOf } from './spellings.js';

/**
 * Coerces numbers, dates and UTF-8 bytes to text wherever the schema wants text, in the argument `container[key]`.
 * PHP and Perl guess a value's type from how it looks, so the page `1999` arrives as an integer.
 */
export function coerceToText(schema: z.ZodType, container: object, key: string | number): unknown {
  return coerce(inputSchemaOf(schema), container, key);
}

function coerce(wanted: unknown, container: object, key: string | number): unknown {
  const value: unknown = Reflect.get(container, key);
  if (!isStruct(wanted)) return value;
  const {
    type,
    items,
    properties = {},
    additionalProperties,
    contentEncoding,
    format,
  } = wanted as JsonSchema;
  if (type === 'string') {
    const isText = format !== 'date-time' && !(contentEncoding && Buffer.isBuffer(value));
    return isText ? (spellingOf(container, key) ?? textOf(value) ?? value) : value;
  }
  if (type !== 'array' && type !== 'object') return value;
  // One item may stand for a list, and a struct may come wrapped in one.
  if (Array.isArray(value))
    return value.map((_item, at) => coerce(type === 'array' ? items : wanted, value, at));
  if (type === 'array') return coerce(items, container, key);
  if (!isStruct(value)) return value;
  return Object.fromEntries(
    Object.keys(value).map((name) => [
      name,
      coerce(Object.hasOwn(properties, name) ? properties[name] : additionalProperties, value, name),
    ]),
  );
}

function textOf(value: unknown): string | undefined {
  if (typeof value === 'number') return String(value);
  return Buffer.isBuffer(value) && isUtf8(value) ? value.toString() : undefined;
}
