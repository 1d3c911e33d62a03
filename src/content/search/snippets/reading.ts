export interface Passage {
  /** HTML. */
  readonly snippet: string;
  /** That of the passage's section. Empty before the first heading. */
  readonly anchor: string;
}

/** What a query's needles find in the text of one page. */
export interface Reading extends Passage {
  /** How near the query's words stand to each other, weighed by their rarity. */
  readonly nearness: number;
}
