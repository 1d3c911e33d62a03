let made = 0;

/** Some pages, as a byte for each page key that is above 0 for those that belong. */
export class PageMask {
  /** Differs for each set and after each change, so that what is derived from it can be cached under it. */
  serial = ++made;
  count = 0;
  bytes: Uint8Array;

  constructor(keyLimit: number) {
    this.bytes = new Uint8Array(keyLimit);
  }

  has(key: number): boolean {
    return key < this.bytes.length && this.bytes[key] !== 0;
  }

  set(key: number, value: number): void {
    const { bytes } = this;
    if ((bytes[key] ?? 0) === value) return;
    if (key >= bytes.length) (this.bytes = new Uint8Array(key + 1 + (key >> 4))).set(bytes);
    this.count += Number(value !== 0) - Number(this.has(key));
    this.bytes[key] = value;
    this.serial = ++made;
  }

  /** Those of `keys` that are here, in their order. */
  among(keys: Int32Array): Int32Array {
    const { bytes } = this;
    const kept = new Int32Array(keys.length);
    let length = 0;
    for (let at = 0; at < keys.length; at++) {
      const key = keys[at] ?? 0;
      if (key < bytes.length && bytes[key] !== 0) kept[length++] = key;
    }
    return kept.subarray(0, length);
  }

  /** In rising order. */
  keys(): Int32Array {
    const { bytes } = this;
    const keys = new Int32Array(this.count);
    for (let key = 0, at = 0; key < bytes.length; key++) if (bytes[key] !== 0) keys[at++] = key;
    return keys;
  }
}
