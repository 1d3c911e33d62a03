import { baseName } from '../../foundation/ids/namespace.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { ReadablePages } from './readable-pages.js';

const CODE = /^[a-z]{2}(?:[-_](?:[a-z]{2}|hans|hant))?$/;
const RIGHT_TO_LEFT = /^(?:ar|ckb|dv|fa|he|ps|sd|syr|ug|ur|yi)(?:-|$)/i;
/** Codes that are more often a department or a country's office. */
const AMBIGUOUS = ['as', 'ca', 'cs', 'eu', 'hr', 'id', 'is', 'it', 'ml', 'ms', 'my', 'os', 'ps', 'se', 'uk'];
/** How many pages of a namespace are looked up in the others. */
const SAMPLE = 20;

const found = new WeakMap<ReadablePages, { version: number; namespaces: readonly string[] }>();

export interface Translation {
  readonly language: string;
  readonly id: string;
  readonly exists: boolean;
}

export function tagOf(namespace: string): string {
  return new Intl.Locale(namespace.replace('_', '-')).toString();
}

export function directionOf(language: string): 'ltr' | 'rtl' {
  return RIGHT_TO_LEFT.test(language) ? 'rtl' : 'ltr';
}

/** Which language each page is in, in a wiki that has a namespace for each. It knows only the pages of one reader. */
export class Languages {
  constructor(
    private readonly pages: ReadablePages,
    private readonly settings: Settings,
  ) {}

  /** The namespaces that each hold one language. */
  get namespaces(): readonly string[] {
    const { pages, settings } = this;
    if (settings.languages) return settings.languages;
    let known = found.get(pages);
    if (known?.version !== pages.version)
      found.set(pages, (known = { version: pages.version, namespaces: this.guess() }));
    return known.namespaces;
  }

  of(id: string): string {
    const namespace = this.namespaceOf(id);
    return namespace ? tagOf(namespace) : this.settings.language;
  }

  /** The page in each language, itself included. Pages outside those namespaces are in the wiki's own language. */
  translationsOf(id: string): Translation[] {
    const { namespaces, pages, settings } = this;
    const own = this.namespaceOf(id);
    const name = own ? id.slice(own.length + 1) : id;
    const all = namespaces.map((namespace) => ({ language: tagOf(namespace), id: `${namespace}:${name}` }));
    if (all.length > 0 && !all.some(({ language }) => language === settings.language))
      all.unshift({ language: settings.language, id: name });
    return all.map((each) => ({ ...each, exists: pages.byId(each.id) !== undefined }));
  }

  private namespaceOf(id: string): string | undefined {
    const first = id.slice(0, Math.max(id.indexOf(':'), 0));
    return (this.settings.languages ?? CODE.test(first)) && this.namespaces.includes(first)
      ? first
      : undefined;
  }

  /** A code counts if its pages have namesakes in another language, or if it plainly stands beside the wiki's own. */
  private guess(): string[] {
    const { pages, settings } = this;
    const codes = pages
      .namespacesIn('')
      .filter((name) => CODE.test(name) && Intl.Collator.supportedLocalesOf(tagOf(name)).length > 0);
    const hasOwn = codes.length > 1 && codes.some((code) => [settings.language, 'en'].includes(tagOf(code)));
    const isTranslated = (code: string): boolean => {
      const others = [
        '',
        ...codes.filter((other) => other !== code && !AMBIGUOUS.includes(other)).map((other) => `${other}:`),
      ];
      const names = pages.firstWithin(code, SAMPLE).map(({ id }) => id.slice(code.length + 1));
      const telling = names.filter(
        (name) => ![settings.startPage, settings.sidebarPage].includes(baseName(name)),
      );
      const translated = telling.filter((name) => others.some((prefix) => pages.byId(prefix + name)));
      return translated.length > telling.length / 2;
    };
    return codes.filter((code) => (hasOwn && !AMBIGUOUS.includes(code)) || isTranslated(code));
  }
}
