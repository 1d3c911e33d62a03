import { RE2JS } from 're2js';
import { Fault, messageOf, quote } from '../../foundation/base/fault.js';

const FLAGS: Readonly<Record<string, number>> = {
  i: RE2JS.CASE_INSENSITIVE,
  s: RE2JS.DOTALL,
  m: RE2JS.MULTILINE,
};
const MAX_LENGTH = 1000;
const MAX_PROGRAM_SIZE = 2000;

/** A caller's regular expression, with PHP's delimiters and flags or bare. RE2 runs it in linear time. */
export function compilePattern(pattern: string): (text: string) => boolean {
  try {
    if (pattern.length > MAX_LENGTH) throw new Error(`it has more than ${MAX_LENGTH} characters`);
    const [, , source = pattern, letters = ''] = /^([/#~!@%|])(.*)\1([a-zA-Z]*)$/s.exec(pattern) ?? [];
    const compiled = RE2JS.compile(
      source,
      Array.from(letters).reduce((flags, letter) => flags | (FLAGS[letter] ?? 0), 0),
    );
    if (compiled.programSize() > MAX_PROGRAM_SIZE) throw new Error('it repeats too much');
    return (text) => compiled.matcher(text).find();
  } catch (cause) {
    throw new Fault('invalidParams', `the pattern ${quote(pattern)} cannot be used: ${messageOf(cause)}`);
  }
}
