// Code points that DokuWiki is seen to turn into its word separator. They follow no Unicode category, and a wider set would
// rename existing pages.
const AS_IN_DOKUWIKI = `
  0-2c 2f 3c-40 5b-5e 60 7b-bf d7 f7 2c7 2d8-2dd 300-301 303 309 323 340-341 384-385 387 5b0-5b9 5bb-5c3 5f3-5f4
  60c 61b 61f 640 64b-652 66a e3f 200c-200f 2013-2015 2017-201a 201c-201e 2020-2022 2026 2030 2032-2033
  2039-203a 2044 20a7 20aa-20ac 2116 2118 2122 2135 2190-2195 21b5 21d0-21d4 2200 2202-2203 2205-2209 220b
  220f 2211-2212 2215 2217 2219-221a 221d-221e 2220 2227-222b 2234 223c 2245 2248 2260-2261 2264-2265
  2282-2284 2286-2287 2295 2297 22a5 22c5 2310 2320-2321 2469 2500 2502 250c 2510 2514 2518 251c 2524 252c
  2534 253c 2550-256c 2580 2584 2588 258c 2590-2593 25a0 25b2 25bc 25c6 25ca 25cf 25d7 2605 260e 261b 261e
  2660 2663 2665-2666 2701-2704 2706-2709 270c-2727 2729-274b 274d 274f-2752 2756 2758-275e 2761-2767 277f
  2789 2793-2794 2798-27af 27b1-27be 3000-3003 3008-3012 3014-301b 3036 f8d7-f8fe fe7c-fe7d ff01-ff0f
  ff1a-ff20 ff3b-ff3e ff40 ff5b-ff65 ffe0-ffe6 ffe8-ffee 1d6fc-1d71b`;

// Line breaks, direction overrides and byte-order marks disguise an id, and XML cannot carry the last two.
const UNSAFE = '2028-202e 2066-2069 feff fffe-ffff';

const ranges = `${AS_IN_DOKUWIKI} ${UNSAFE}`.replace(/\w+/g, '\\u{$&}').replace(/\s/g, '');

const runsWith = (separator: string): RegExp => new RegExp(`[${ranges}${separator}]+`, 'gu');

/** By the word separator: the runs of characters that become one of it. */
export const SEPARATORS = { _: runsWith('_'), '-': runsWith('\\-'), '.': runsWith('.') };
