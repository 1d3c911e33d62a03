// Exactly the letters that DokuWiki is seen to fold. Folding more (œ, Vietnamese tones) would rename pages.
const ACCENTED: Readonly<Record<string, string>> = {
  a: 'àáâãåāăą',
  ae: 'äæ',
  b: 'ḃ',
  c: 'çćĉċč',
  d: 'ďđḋ',
  dh: 'ð',
  e: 'èéêëēĕėęě',
  f: 'ƒḟ',
  g: 'ĝğġģ',
  h: 'ĥħ',
  i: 'ìíîïĩīįı',
  j: 'ĵ',
  k: 'ķ',
  l: 'ĺļľł',
  m: 'ṁ',
  n: 'ñńņň',
  o: 'òóôõøōőơ',
  oe: 'ö',
  p: 'ṗ',
  r: 'ŕŗř',
  s: 'śŝşšșṡ',
  ss: 'ß',
  t: 'ţťŧțṫ',
  th: 'þ',
  u: 'µùúûũūŭůűųư',
  ue: 'ü',
  w: 'ŵẁẃẅ',
  y: 'ýÿŷỳ',
  z: 'źżž',
};

const PLAIN = new Map(
  Object.entries(ACCENTED).flatMap(([plain, letters]) => Array.from(letters, (letter) => [letter, plain])),
);

// Further marks go with their letter: left behind, they would combine with the plain one on the next cleaning.
const FOLDABLE = new RegExp(`([${[...PLAIN.keys()].join('')}])\\p{M}*`, 'gu');

/** Takes lower-case text in NFC. */
export function foldAccents(text: string): string {
  return text.replace(FOLDABLE, (_match, letter: string) => PLAIN.get(letter) ?? letter);
}
