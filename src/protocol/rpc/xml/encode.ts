import { Base64Text, Binary } from '../../../foundation/base/binary.js';
import type { Fault } from '../../../foundation/base/fault.js';
import type { Steps } from '../../../foundation/base/steps.js';
import { escapeXml } from '../../../foundation/base/xml-text.js';
import { isLong, longBody, type LongBody } from '../long-body.js';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
const RESULT_START = `${DECLARATION}<methodResponse><params><param>`;
const RESULT_END = '</param></params></methodResponse>\n';
const [ARRAY_START, ARRAY_END] = ['<value><array><data>', '</data></array></value>'];

const CHARACTERS_PER_STEP = 2 ** 15;

export function* encodeResult(result: unknown): Steps<Buffer | LongBody> {
  if (isLong(result)) {
    const type = typeOfText(result);
    const [head, tail] = [`${RESULT_START}<value><${type}>`, `</${type}></value>${RESULT_END}`];
    return yield* longBody([head, tail], result, escapeXml);
  }
  const chunks: Buffer[] = [];
  let xml = RESULT_START;
  for (const part of partsOf(result)) {
    if (xml.length > CHARACTERS_PER_STEP) {
      chunks.push(Buffer.from(xml));
      xml = '';
      yield;
    }
    xml += part;
  }
  const last = Buffer.from(xml + RESULT_END);
  return chunks.length > 0 ? Buffer.concat([...chunks, last]) : last;
}

/** Exactly two members: Python's client passes a fault's members on as arguments. */
export function encodeFault({ code, message }: Fault): string {
  const fault = valueXml({ faultCode: code, faultString: message });
  return `${DECLARATION}<methodResponse><fault>${fault}</fault></methodResponse>\n`;
}

/** A list comes item by item, so that encoding a long one can pause for other calls. */
function* partsOf(value: unknown): Generator<string> {
  if (!Array.isArray(value)) {
    yield valueXml(value);
    return;
  }
  yield ARRAY_START;
  for (const item of value)
    if (Array.isArray(item)) yield* partsOf(item);
    else yield valueXml(item);
  yield ARRAY_END;
}

/** Always typed, and never `<nil/>` or `<i8>`, which older clients cannot read. */
function valueXml(value: unknown): string {
  if (typeof value === 'string') return `<value><string>${escapeXml(value)}</string></value>`;
  if (Number.isSafeInteger(value)) return `<value><int>${value as number}</int></value>`;
  if (typeof value === 'number') return typed('double', withoutExponent(value));
  if (typeof value === 'boolean') return typed('boolean', value ? '1' : '0');
  if (typeof value !== 'object' || value === null) return typed('string', '');
  if (Array.isArray(value)) return ARRAY_START + value.map(valueXml).join('') + ARRAY_END;
  // In UTC with no zone: a suffix crashes Python's clients.
  if (value instanceof Date)
    return typed('dateTime.iso8601', value.toISOString().slice(0, 19).replaceAll('-', ''));
  if (value instanceof Binary) return typed(typeOfText(value), value.toJSON());
  return structXml(value as Record<string, unknown>);
}

/** The structs of a list have the same members, so each place's start is kept from one struct to the next. */
const lastMembers: { name: string; start: string }[] = [];
const KEPT_MEMBERS = 16;

function structXml(struct: Record<string, unknown>): string {
  let xml = '<value><struct>';
  let place = 0;
  for (const name in struct) {
    const member = struct[name];
    if (member === undefined) continue;
    let last = lastMembers[place];
    if (last?.name !== name) last = { name, start: `<member><name>${escapeXml(name)}</name>` };
    if (place < KEPT_MEMBERS) lastMembers[place++] = last;
    xml += `${last.start}${valueXml(member)}</member>`;
  }
  return `${xml}</struct></value>`;
}

function typed(type: string, content: string): string {
  return `<value><${type}>${content}</${type}></value>`;
}

function typeOfText(value: string | Binary): string {
  return typeof value === 'string' || value instanceof Base64Text ? 'string' : 'base64';
}

/** The specification allows none. */
function withoutExponent(value: number): string {
  const shortest = String(value);
  return shortest.includes('e')
    ? value.toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits: 21 })
    : shortest;
}
