import { compareText, partitionPoint } from './lists.js';

export interface Titled {
  readonly id: string;
  readonly title: string;
}

/** The order in which readers of one language expect a list, with `2` before `10`. */
export class Collation {
  readonly compare: (a: string, b: string) => number;

  constructor(language: string) {
    // Without the second, an unknown language would get that of the machine.
    this.compare = new Intl.Collator([language, 'en'], { numeric: true }).compare;
  }

  /** Ids settle a tie, so that a cursor has one place. */
  readonly byTitle = (a: Titled, b: Titled): number =>
    this.compare(a.title, b.title) || compareText(a.id, b.id);

  /** Where the items after this one begin in a list that is in that order. */
  placeAfter(sorted: readonly Titled[], last: Titled | undefined): number {
    return last ? partitionPoint(sorted, (item) => this.byTitle(item, last) > 0) : 0;
  }
}
