import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { fileUrl } from '../lib/wiki.js';
import { Icon } from '../parts/icon.js';

const SCALED = /\.(avif|gif|jpe?g|png|webp)$/;

export function isPicture(id: string): boolean {
  return SCALED.test(id) || id.endsWith('.svg');
}

export function sizeText(bytes: number): string {
  const step = Math.min(Math.floor(Math.log10(bytes || 1) / 3), 3);
  return `${(bytes / 1000 ** step).toLocaleString(undefined, { maximumSignificantDigits: 3 })} ${['bytes', 'kB', 'MB', 'GB'][step] ?? ''}`;
}

interface ThumbnailProps {
  readonly id: string;
  readonly revision: number | undefined;
  /** Of the square that it must fit. */
  readonly pixels: number;
}

/** A picture made small, or else an icon. */
export function Thumbnail({ id, revision = 0, pixels }: ThumbnailProps): VNode {
  const [failed, setFailed] = useState('');
  const url = fileUrl(id, `rev=${revision}${SCALED.test(id) ? `&w=${pixels}&h=${pixels}&fit=1` : ''}`);
  return (
    <span class="thumbnail">
      {isPicture(id) && failed !== url ? (
        <img src={url} alt="" loading="lazy" onError={() => setFailed(url)} />
      ) : (
        <Icon name="file" />
      )}
    </span>
  );
}
