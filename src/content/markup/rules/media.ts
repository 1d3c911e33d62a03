import type { Alignment, Media, Span } from '../nodes.js';
import type { MarkupRule } from '../rule.js';

const CLOSER = /\}\}/;
const ALIGNMENTS = ['left', 'right', 'center'] as const;

export const media: MarkupRule = {
  name: 'media',
  reach: 'inline',
  opener: /\{\{(?!\}\})/,
  parse(parser, opener) {
    const inside = parser.takeUntil(CLOSER);
    return inside === undefined ? undefined : readMedia(inside, parser.spanFrom(opener));
  },
};

/** Takes what stands between the braces: `target?options|label`. */
export function readMedia(inside: string, span: Span): Media {
  const bar = inside.indexOf('|');
  const padded = bar < 0 ? inside : inside.slice(0, bar);
  const written = padded.trim();
  const question = written.lastIndexOf('?');
  const target = question < 0 ? written : written.slice(0, question);
  const options = question < 0 ? '' : written.slice(question + 1).toLowerCase();
  const [, width, height] = /(\d+)(?:x(\d+))?/.exec(options) ?? [];
  return {
    type: 'media',
    kind: kindOf(target),
    target,
    label: bar < 0 ? undefined : inside.slice(bar + 1),
    align: alignmentIn(options) ?? alignment(padded),
    width: pixels(width),
    height: pixels(height),
    linking: (['nolink', 'direct', 'linkonly'] as const).find((word) => options.includes(word)) ?? 'details',
    cache: /nocache|recache/.exec(options)?.[0],
    ...span,
  };
}

function kindOf(target: string): Media['kind'] {
  if (/^(https?|ftp):\/\//i.test(target)) return 'external';
  return /^[a-z\d.]+>/i.test(target) ? 'interwiki' : 'file';
}

export function alignmentIn(options: string): Alignment | undefined {
  const words = options.toLowerCase().split(/[^a-z]/);
  return ALIGNMENTS.find((word) => words.includes(word));
}

function alignment(padded: string): Alignment | undefined {
  if (padded.startsWith(' ')) return padded.endsWith(' ') ? 'center' : 'right';
  return padded.endsWith(' ') ? 'left' : undefined;
}

function pixels(digits: string | undefined): number | undefined {
  const value = Number(digits);
  return value > 0 && Number.isSafeInteger(value) ? value : undefined;
}
