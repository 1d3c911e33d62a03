import { z } from 'zod';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

export function isRequired(schema: z.ZodType): boolean {
  return !schema.safeParse(undefined).success;
}

/** A parameter (`input`) or a result (`output`) as JSON carries it. */
export function jsonSchemaOf(schema: z.ZodType, io: 'input' | 'output'): JsonSchema {
  const described = z.toJSONSchema(schema, {
    io,
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }) {
      if (zodSchema instanceof z.ZodDate) Object.assign(jsonSchema, { type: 'string', format: 'date-time' });
      // zod leaves out the default of a parameter that is converted on its way in.
      if (zodSchema instanceof z.ZodDefault && typeof zodSchema.def.defaultValue === 'number')
        jsonSchema.default = zodSchema.def.defaultValue;
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
      if (jsonSchema.anyOf === undefined) delete jsonSchema.anyOf;
      // Results may gain members.
      if (jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
    },
  });
  delete described.$schema;
  return described;
}

/** Keyed by something immutable: a parameter's definition. */
const inputSchemas = new WeakMap<z.ZodType, JsonSchema>();

/** `jsonSchemaOf` for use during a call. The result is shared, so it must not be changed. */
export function inputSchemaOf(schema: z.ZodType): JsonSchema {
  const described = inputSchemas.get(schema) ?? jsonSchemaOf(schema, 'input');
  inputSchemas.set(schema, described);
  return described;
}

const XML_RPC_TYPES: Readonly<Record<string, string>> = {
  string: 'string',
  integer: 'int',
  number: 'double',
  boolean: 'boolean',
  array: 'array',
};

export function xmlRpcType(schema: z.ZodType, io: 'input' | 'output'): string {
  const { type, format, contentEncoding } = jsonSchemaOf(schema, io);
  if (format === 'date-time') return 'dateTime.iso8601';
  if (contentEncoding === 'base64') return 'base64';
  return XML_RPC_TYPES[String(type)] ?? 'struct';
}
