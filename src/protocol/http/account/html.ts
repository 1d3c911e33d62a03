import { escapeHtml } from '../../../foundation/base/text.js';

/** Text that is HTML already. */
export class Html {
  constructor(readonly source: string) {}
}

type Part = Html | string | false | undefined | readonly Html[];

/** A template in which every string is escaped, so that a name can only ever be text. */
export function markup(literals: TemplateStringsArray, ...parts: readonly Part[]): Html {
  const sourceOf = (part: Part): string => {
    if (typeof part === 'string') return escapeHtml(part);
    return [part ?? false]
      .flat()
      .map((each) => (each ? each.source : ''))
      .join('');
  };
  return new Html(literals.reduce((source, literal, at) => source + sourceOf(parts[at - 1]) + literal));
}
