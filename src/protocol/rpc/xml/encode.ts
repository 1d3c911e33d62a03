import { Base64Text, Binary } from '../../../foundation/base/binary.js';
import type { Fault } from '../../../foundation/base/fault.js';
import type { Steps } from '../../../foundation/base/steps.js';
import { escapeXml } from '../../../foundation/base/xml-text.js';
import { isLong, longBody, type LongBody } from '../long-body.js';
import { XmlWriter } from './xml-writer.js';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
const BYTES_PER_STEP = 2 ** 16;

interface Tags {
  readonly start: Buffer;
  readonly end: Buffer;
}

/** Of an XML-RPC value. */
interface Type extends Tags {
  readonly number: number;
}

function tags(names: readonly string[], before = '', after = ''): Tags {
  const [start, end] = [names.map((name) => `<${name}>`), names.map((name) => `</${name}>`).reverse()];
  return { start: Buffer.from(before + start.join('')), end: Buffer.from(end.join('') + after) };
}

const RESULT = tags(['methodResponse', 'params', 'param'], DECLARATION, '\n');
const FAULT = tags(['methodResponse', 'fault'], DECLARATION, '\n');
const MEMBER_END = Buffer.from('</member>');

let types = 0;
const type = (...names: string[]): Type => ({ ...tags(['value', ...names]), number: ++types });
const [STRING, BASE64, INT, DOUBLE] = [type('string'), type('base64'), type('int'), type('double')];
const [BOOLEAN, DATE] = [type('boolean'), type('dateTime.iso8601')];
const [ARRAY, STRUCT] = [type('array', 'data'), type('struct')];

/** All the tags between two members' contents, by the second's name and the types of both. */
const joints = new Map<string, Buffer[]>();
/** Callers choose some names, such as metadata keys. */
const [MOST_NAMES, LONGEST_KEPT_NAME] = [500, 64];

export function* encodeResult(result: unknown): Steps<Buffer | LongBody> {
  if (isLong(result)) {
    const { start, end } = typeOf(result);
    const [head, tail] = [Buffer.concat([RESULT.start, start]), Buffer.concat([end, RESULT.end])];
    return yield* longBody([head.toString(), tail.toString()], result, escapeXml);
  }
  const xml = new XmlWriter();
  xml.markup(RESULT.start);
  if (Array.isArray(result)) yield* writeList(xml, result);
  else writeValue(xml, result);
  xml.markup(RESULT.end);
  return xml.end();
}

/** Exactly two members: Python's client passes a fault's members on as arguments. */
export function encodeFault({ code, message }: Fault): string {
  const xml = new XmlWriter();
  xml.markup(FAULT.start);
  writeValue(xml, { faultCode: code, faultString: message });
  xml.markup(FAULT.end);
  return xml.end().toString();
}

/** Item by item, so that encoding a long list can pause for other calls. */
function* writeList(xml: XmlWriter, list: readonly unknown[]): Steps<void> {
  xml.markup(ARRAY.start);
  for (const item of list) {
    if (Array.isArray(item)) yield* writeList(xml, item);
    else writeValue(xml, item);
    if (xml.pending < BYTES_PER_STEP) continue;
    xml.flush();
    yield;
  }
  xml.markup(ARRAY.end);
}

function writeValue(xml: XmlWriter, value: unknown): void {
  const type = typeOf(value);
  xml.markup(type.start);
  writeContent(xml, type, value);
  xml.markup(type.end);
}

/** Never `<nil/>` or `<i8>`, which older clients cannot read. */
function typeOf(value: unknown): Type {
  if (typeof value === 'number') return Number.isSafeInteger(value) ? INT : DOUBLE;
  if (typeof value === 'boolean') return BOOLEAN;
  if (typeof value !== 'object' || value === null || value instanceof Base64Text) return STRING;
  if (Array.isArray(value)) return ARRAY;
  if (value instanceof Date) return DATE;
  return value instanceof Binary ? BASE64 : STRUCT;
}

function writeContent(xml: XmlWriter, type: Type, value: unknown): void {
  if (typeof value === 'string') xml.text(value);
  else if (typeof value === 'number') xml.text(type === INT ? `${value}` : withoutExponent(value));
  else if (typeof value === 'boolean') xml.text(value ? '1' : '0');
  else if (type === STRUCT) writeMembers(xml, value as Record<string, unknown>);
  else if (Array.isArray(value)) for (const item of value) writeValue(xml, item);
  // In UTC with no zone: a suffix crashes Python's clients.
  else if (value instanceof Date) xml.text(value.toISOString().slice(0, 19).replaceAll('-', ''));
  else if (value instanceof Binary) xml.text(value.toJSON());
}

function writeMembers(xml: XmlWriter, struct: Record<string, unknown>): void {
  let last: Type | undefined;
  for (const name in struct) {
    const member = struct[name];
    if (member === undefined) continue;
    const type = typeOf(member);
    xml.markup(joint(last, name, type));
    writeContent(xml, (last = type), member);
  }
  if (!last) return;
  xml.markup(last.end);
  xml.markup(MEMBER_END);
}

function joint(last: Type | undefined, name: string, next: Type): Buffer {
  let byTypes = name.length > LONGEST_KEPT_NAME ? [] : joints.get(name);
  if (!byTypes) {
    if (joints.size === MOST_NAMES) joints.clear();
    joints.set(name, (byTypes = []));
  }
  return (byTypes[(last?.number ?? 0) * types + next.number] ??= Buffer.concat([
    ...(last ? [last.end, MEMBER_END] : []),
    Buffer.from(`<member><name>${escapeXml(name)}</name>`),
    next.start,
  ]));
}

/** The specification allows none. */
function withoutExponent(value: number): string {
  const shortest = String(value);
  return shortest.includes('e')
    ? value.toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits: 21 })
    : shortest;
}
