import { Binary } from '../../base/binary.js';
import type { Fault } from '../../base/fault.js';
import { escapeXml } from '../../base/xml-text.js';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

export function encodeResult(result: unknown): string {
  return `${DECLARATION}<methodResponse><params><param>${value(result)}</param></params></methodResponse>\n`;
}

/** Exactly two members: Python's client passes a fault's members on as arguments. */
export function encodeFault({ code, message }: Fault): string {
  const struct = value({ faultCode: code, faultString: message });
  return `${DECLARATION}<methodResponse><fault>${struct}</fault></methodResponse>\n`;
}

/** Always typed, and never `<nil/>` or `<i8>`, which older clients cannot read. */
function value(given: unknown): string {
  if (typeof given === 'string') return `<value><string>${escapeXml(given)}</string></value>`;
  if (typeof given === 'number') return number(given);
  if (typeof given === 'boolean') return `<value><boolean>${given ? 1 : 0}</boolean></value>`;
  if (typeof given !== 'object' || given === null) return value('');
  if (Array.isArray(given)) return `<value><array><data>${given.map(value).join('')}</data></array></value>`;
  if (given instanceof Date) return `<value><dateTime.iso8601>${date(given)}</dateTime.iso8601></value>`;
  if (given instanceof Binary) return `<value><base64>${given.toJSON()}</base64></value>`;
  return struct(given as Record<string, unknown>);
}

function struct(members: Record<string, unknown>): string {
  let xml = '<value><struct>';
  for (const name of Object.keys(members)) {
    const member = members[name];
    if (member !== undefined) xml += `<member><name>${escapeXml(name)}</name>${value(member)}</member>`;
  }
  return `${xml}</struct></value>`;
}

function number(given: number): string {
  if (Number.isSafeInteger(given)) return `<value><int>${given}</int></value>`;
  const digits = String(given);
  // The specification allows no exponent.
  const plain = digits.includes('e')
    ? given.toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits: 21 })
    : digits;
  return `<value><double>${plain}</double></value>`;
}

/** In UTC with no zone: a suffix crashes Python's clients. */
function date(given: Date): string {
  const iso = given.toISOString();
  return iso.slice(0, 4) + iso.slice(5, 7) + iso.slice(8, 19);
}
