import { forEachInSteps, type Steps } from '../../../foundation/base/steps.js';
import type { PageList } from '../../pages/page-list.js';
import type { PageSummary } from '../../pages/page.js';
import { TypedWord } from './typed-word.js';
import { withoutAccents } from '../forgiving/spellings.js';
import { searchForm, wordsOf } from '../analysis/tokenizer.js';

const MOST_WORDS = 12;

interface Name {
  readonly foldedTitle: string;
  /** Of the title and the id, without accents. */
  readonly words: readonly string[];
}

function plainWordsOf(text: string): string[] {
  return [...new Set(wordsOf(text).map(withoutAccents))];
}

/** The titles and ids of all pages, hidden ones too, and the words in them. */
export class PageNames {
  /** The version of the list that it has followed. */
  version = -1;
  private readonly byKey: (Name | undefined)[] = [];
  private readonly keysByWord = new Map<string, number[]>();

  constructor(readonly list: PageList) {}

  /** One at a time. */
  *follow(): Steps<void> {
    const { version, keyLimit } = this.list;
    const changed = this.list.changesSince(this.version)?.map(({ key }) => key);
    if (!changed) {
      this.byKey.length = 0;
      this.keysByWord.clear();
    }
    yield* forEachInSteps(changed ?? Array(keyLimit).keys(), (key) => this.file(key));
    this.version = version;
  }

  foldedTitleOf(key: number): string {
    return this.byKey[key]?.foldedTitle ?? '';
  }

  /** Those with every typed word, perhaps cut short or mistyped. The nearest come first, then the shortest. */
  *near(typed: string, isWanted: (page: PageSummary) => boolean): Steps<PageSummary[]> {
    let distances: Map<number, number> | undefined;
    for (const written of plainWordsOf(typed).slice(0, MOST_WORDS)) {
      const [word, before, after] = [new TypedWord(written), distances, new Map<number, number>()];
      yield* forEachInSteps(this.keysByWord.keys(), (other) => {
        const distance = word.distanceTo(other);
        for (const key of distance < Infinity ? (this.keysByWord.get(other) ?? []) : []) {
          const sum = distance + (before ? (before.get(key) ?? Infinity) : 0);
          if (sum < (after.get(key) ?? Infinity)) after.set(key, sum);
        }
      });
      distances = after;
    }
    const { list, byKey } = this;
    const lengthOf = ({ key }: PageSummary): number => byKey[key]?.words.length ?? 0;
    const distanceOf = ({ key }: PageSummary): number => distances?.get(key) ?? 0;
    return [...(distances?.keys() ?? [])]
      .flatMap((key) => list.withKey(key) ?? [])
      .filter(isWanted)
      .sort(
        (a, b) =>
          distanceOf(a) - distanceOf(b) ||
          lengthOf(a) - lengthOf(b) ||
          list.rankOf(a.key) - list.rankOf(b.key),
      );
  }

  private file(key: number): void {
    for (const word of this.byKey[key]?.words ?? []) {
      const keys = this.keysByWord.get(word) ?? [];
      keys.splice(keys.lastIndexOf(key), 1);
      if (keys.length === 0) this.keysByWord.delete(word);
    }
    const page = this.list.withKey(key);
    const name = page && {
      foldedTitle: searchForm(page.title),
      words: plainWordsOf(`${page.title} ${page.id}`),
    };
    this.byKey[key] = name;
    for (const word of name?.words ?? [])
      if (!this.keysByWord.get(word)?.push(key)) this.keysByWord.set(word, [key]);
  }
}
