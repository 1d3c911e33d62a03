import { mayBeMistyped, slipsBetween } from '../forgiving/spellings.js';

// From these lengths on, a word may have one slip, one slip though it is unfinished, and two slips.
const [ONE_SLIP, ONE_SLIP_UNFINISHED, TWO_SLIPS] = [4, 5, 7];
const [UNFINISHED_COST, SLIP_COST] = [1, 3];

/** A word of a title or an id as someone has typed it so far, without its accents. */
export class TypedWord {
  private readonly slips: number;
  /** A slip spoils only one of these, so a word that has none is not worth comparing. */
  private readonly pieces: readonly string[];

  constructor(private readonly typed: string) {
    this.slips = mayBeMistyped(typed)
      ? Number(typed.length >= ONE_SLIP) + Number(typed.length >= TWO_SLIPS)
      : 0;
    const edge = (at: number): number => Math.round((at * (typed.length + 1)) / (this.slips + 1));
    this.pieces = Array.from({ length: this.slips > 0 ? this.slips + 1 : 0 }, (_unused, at) =>
      typed.slice(edge(at), edge(at + 1) - 1),
    );
  }

  /** 0 for the word itself, and Infinity for one that cannot be meant. */
  distanceTo(word: string): number {
    const { typed, slips } = this;
    if (word.startsWith(typed)) return word === typed ? 0 : UNFINISHED_COST;
    if (!this.pieces.some((piece) => word.includes(piece))) return Infinity;
    const whole = Math.abs(word.length - typed.length) <= slips ? slipsBetween(typed, word) : Infinity;
    if (whole <= slips) return whole * SLIP_COST;
    const isStart =
      typed.length >= ONE_SLIP_UNFINISHED &&
      word.length > typed.length &&
      [-1, 0, 1].some((more) => slipsBetween(typed, word.slice(0, typed.length + more)) <= 1);
    return isStart ? SLIP_COST + UNFINISHED_COST : Infinity;
  }
}
