import { Fault, limitExceeded, quote } from '../base/fault.js';
import { isLongerThan } from '../base/text.js';
import { cleanId, MAX_RAW_LENGTH, type IdRules } from './clean-id.js';

/** Turns what callers write into ids, under one wiki's settings. */
export class IdReader {
  constructor(readonly rules: IdRules & { readonly maxIdLength: number }) {}

  /** May be empty: that is the root namespace. */
  clean(raw: string): string {
    const id = this.cleanIfShort(raw);
    if (id !== undefined) return id;
    throw limitExceeded(`the id ${quote(raw)} is too long`, 'maxIdLength', this.rules.maxIdLength);
  }

  /** Undefined if the id would be too long. */
  cleanIfShort(raw: string): string | undefined {
    const id = raw.length > MAX_RAW_LENGTH ? raw : cleanId(raw, this.rules);
    return isLongerThan(id, this.rules.maxIdLength) ? undefined : id;
  }

  page(raw: string): string {
    return this.named(raw, 'noPageId');
  }

  media(raw: string): string {
    return this.named(raw, 'noMediaId');
  }

  private named(raw: string, fault: 'noPageId' | 'noMediaId'): string {
    const id = this.clean(raw);
    if (!id) throw new Fault(fault, `${quote(raw)} has no letter or digit`);
    return id;
  }
}
