import { toNfc } from '../base/text.js';
import { cleanId, type IdRules } from './clean-id.js';

// An id is in lower case and has no blanks. Its spelling is how a person wrote it, such as `Trips:Day One.JPG`.

const MAX_LENGTH = 1000;
/** What some disk refuses in a name, or what could make a name look like another. */
const UNFIT = /[\p{Cc}\p{Bidi_Control}\p{Cs}/\\<>"|?*]|^[.\s]|^~\$|[.\s]$/u;

/** Undefined if it says no more than the id does. */
export function spellingOf(written: string, id: string, rules: IdRules): string | undefined {
  const spelled = written.length > MAX_LENGTH ? id : spelledId(id, toNfc(written), rules);
  return spelled === id ? undefined : spelled;
}

/** The id with each part as it was spelled, where that still gives the part and can name a file. */
export function spelledId(id: string, spelling: string | null | undefined, rules: IdRules): string {
  if (!spelling) return id;
  const written = spelling.split(rules.slashSeparates ? /[:;/]/ : /[:;]/);
  return id
    .split(':')
    .map((part, at, { length }) => {
      const own = written.at(at - length) ?? '';
      return !UNFIT.test(own) && Buffer.byteLength(own) < 240 && cleanId(own, rules) === part ? own : part;
    })
    .join(':');
}
