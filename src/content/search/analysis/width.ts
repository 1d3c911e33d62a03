// East Asian text has wide forms of Latin letters and digits, and narrow forms of katakana.
const OTHER_WIDTH = /[０-９Ａ-Ｚａ-ｚ\uff66-\uff9f]+/g;

/** `ＶＰＮ` becomes `VPN`, and `ﾊﾟｽ` becomes `パス`. */
export function foldWidth(text: string): string {
  if (!/[０-ﾟ]/.test(text)) return text;
  // In short runs, since a long one of voicing marks takes quadratic time.
  return text.replace(OTHER_WIDTH, (run) => run.replace(/.[ﾞﾟ]?/g, (letter) => letter.normalize('NFKC')));
}

/** By a character whose case and width are folded: how else it is written. */
export const OTHER_WIDTHS: ReadonlyMap<string, readonly string[]> = (() => {
  const widths = new Map<string, string[]>();
  for (let code = 0xff10; code <= 0xff9d; code++) {
    for (const written of ['', 'ﾞ', 'ﾟ'].map((mark) => String.fromCharCode(code) + mark)) {
      const folded = foldWidth(written).toLowerCase();
      if (folded.length === 1 && folded < '\uff00')
        widths.set(folded, [...(widths.get(folded) ?? []), written]);
    }
  }
  return widths;
})();
