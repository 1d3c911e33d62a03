import { endianness } from 'node:os';

// A loop over a typed array is several times as fast as one that calls `charCodeAt`.
const IS_SWAPPED = endianness() === 'BE';

function bytesOf(units: Uint16Array): Buffer {
  return Buffer.from(units.buffer, units.byteOffset, units.byteLength);
}

/** Copies a text's UTF-16 units to the start of `units`, which must have room. */
export function copyUnits(text: string, units: Uint16Array): void {
  const bytes = bytesOf(units);
  const length = bytes.write(text, 'utf16le');
  if (IS_SWAPPED) bytes.subarray(0, length).swap16();
}

export function textOf(units: Uint16Array): string {
  return (IS_SWAPPED ? bytesOf(units.slice()).swap16() : bytesOf(units)).toString('utf16le');
}
