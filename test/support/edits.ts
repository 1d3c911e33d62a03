import fc from 'fast-check';

const KINDS = ['change', 'change', 'insert', 'paragraph', 'remove', 'copy', 'move', 'common'];

const step = fc.record({
  kind: fc.constantFrom(...KINDS),
  // Close together, so that the two sides often meet.
  offset: fc.nat(24),
  target: fc.nat(24),
  length: fc.integer({ min: 1, max: 3 }),
});
const steps = fc.array(step, { minLength: 1, maxLength: 4 });

/** A `common` step adds a line that the other side may add too. Every other new line is marked as this side's. */
function edited(base, from, side, script) {
  const lines = [...base];
  for (const [n, { kind, offset, target, length }] of script.entries()) {
    const [at, to] = [offset, target].map((by) => (from + by) % (lines.length + 1));
    const fresh = Array.from({ length }, (_, k) => `@@${side} ${n}.${k}`);
    if (kind === 'change') lines.splice(at, length, ...fresh);
    if (kind === 'insert') lines.splice(at, 0, ...fresh);
    if (kind === 'paragraph') lines.splice(at, 0, ...fresh, '');
    if (kind === 'remove') lines.splice(at, length);
    if (kind === 'copy') lines.splice(to, 0, ...lines.slice(at, at + length));
    if (kind === 'move') lines.splice(to, 0, ...lines.splice(at, length));
    if (kind === 'common') lines.splice(at, 0, '@@both');
  }
  return lines.join('\n');
}

/** One of `texts`, with two edits of it: `[base, current, yours]`. */
export function twoEdits(texts) {
  return fc
    .noBias(fc.tuple(fc.nat(texts.length - 1), fc.nat(), steps, steps))
    .map(([pick, place, theirs, own]) => {
      const lines = texts[pick].split('\n');
      const from = place % lines.length;
      return [texts[pick], edited(lines, from, 'current', theirs), edited(lines, from, 'yours', own)];
    });
}
