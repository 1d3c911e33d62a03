import { Fault, limitExceeded, quote } from '../base/fault.js';
import { isLongerThan } from '../base/text.js';
import { cleanId, type IdRules } from './clean-id.js';

// Cleaning can shrink an id a great deal, but megabytes of it are not worth the time.
const MAX_RAW_LENGTH = 8192;

/** Turns what callers write into ids, under one wiki's settings. */
export class IdReader {
  constructor(readonly rules: IdRules & { readonly maxIdLength: number }) {}

  /** May be empty: that is the root namespace. */
  clean(raw: string): string {
    const { maxIdLength } = this.rules;
    const id = raw.length > MAX_RAW_LENGTH ? raw : cleanId(raw, this.rules);
    if (!isLongerThan(id, maxIdLength)) return id;
    throw limitExceeded(`the id ${quote(id)} is too long`, 'maxIdLength', maxIdLength);
  }

  page(raw: string): string {
    const id = this.clean(raw);
    if (!id) throw new Fault('noPageId', `${quote(raw)} has no letter or digit`);
    return id;
  }
}
