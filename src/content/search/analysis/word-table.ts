import { randomInt } from 'node:crypto';
import { textOf } from '../../../foundation/base/code-units.js';

// Unknown to writers, so that nobody can make all their words collide.
const MULTIPLIER = 2 * randomInt(2 ** 28, 2 ** 30) + 1;
// A row has where its word's units start and end, its hash, and then the caller's columns.
const [START, END, HASH, FIRST_COLUMN] = [0, 1, 2, 3];
const FIRST_BITS = 9;

/** The hash of a word that goes on with `unit`. That of the empty word is 0. */
export function hashedOn(hash: number, unit: number): number {
  return Math.imul(hash ^ (hash >>> 15) ^ unit, MULTIPLIER);
}

/**
 * Some numbers for each distinct word, in rows by first use. It is several times as fast as a Map, because it makes
 * no strings. A word is given as code units, and may be up to a few hundred long.
 */
export class WordTable {
  size = 0;
  /** The words one after another. */
  units = new Uint16Array(8 << FIRST_BITS);
  private readonly width: number;
  private cells: Int32Array;
  private bits = FIRST_BITS;
  /** An open hash table of rows, plus one. It is at most half full. */
  private slots = new Int32Array(2 << FIRST_BITS);
  private filled = 0;

  constructor(columns: number) {
    this.width = FIRST_COLUMN + columns;
    this.cells = new Int32Array(this.width << FIRST_BITS);
  }

  /** Adds a row of zeros for a word that has none. */
  rowOf(text: Uint16Array, start: number, end: number, hash: number): number {
    const { slots, cells, units, width } = this;
    for (let slot = hash >>> (31 - this.bits); ; slot = (slot + 1) & (slots.length - 1)) {
      const row = (slots[slot] ?? 0) - 1;
      if (row < 0) return this.append(text, start, end, hash, slot);
      if (cells[row * width + HASH] !== hash) continue;
      let [own, at] = [cells[row * width + START] ?? 0, start];
      if ((cells[row * width + END] ?? 0) - own !== end - start) continue;
      while (at < end && units[own++] === text[at]) at++;
      if (at === end) return row;
    }
  }

  rowOfWord(word: string): number {
    const units = word.length <= spelling.length ? spelling : new Uint16Array(word.length);
    let hash = 0;
    for (let at = 0; at < word.length; at++) hash = hashedOn(hash, (units[at] = word.charCodeAt(at)));
    return this.rowOf(units, 0, word.length, hash);
  }

  get(row: number, column: number): number {
    return this.cells[row * this.width + FIRST_COLUMN + column] ?? 0;
  }

  set(row: number, column: number, value: number): void {
    this.cells[row * this.width + FIRST_COLUMN + column] = value;
  }

  add(row: number, column: number, amount: number): void {
    this.set(row, column, this.get(row, column) + amount);
  }

  startOf(row: number): number {
    return this.cells[row * this.width + START] ?? 0;
  }

  endOf(row: number): number {
    return this.cells[row * this.width + END] ?? 0;
  }

  wordAt(row: number): string {
    return textOf(this.units.subarray(this.startOf(row), this.endOf(row)));
  }

  private append(text: Uint16Array, start: number, end: number, hash: number, slot: number): number {
    while (this.filled + end - start > this.units.length) {
      const before = this.units;
      (this.units = new Uint16Array(2 * before.length)).set(before);
    }
    const { cells, units } = this;
    const row = this.size++;
    cells[row * this.width + START] = this.filled;
    for (let at = start; at < end; at++) units[this.filled++] = text[at] ?? 0;
    cells[row * this.width + END] = this.filled;
    cells[row * this.width + HASH] = hash;
    this.slots[slot] = row + 1;
    if (this.size === 1 << this.bits) this.grow();
    return row;
  }

  private grow(): void {
    const { cells, width } = this;
    (this.cells = new Int32Array(2 * cells.length)).set(cells);
    const slots = (this.slots = new Int32Array(2 << ++this.bits));
    for (let row = 0; row < this.size; row++) {
      let slot = (cells[row * width + HASH] ?? 0) >>> (31 - this.bits);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = row + 1;
    }
  }
}

const spelling = new Uint16Array(256);
