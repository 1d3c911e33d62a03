import { buffer } from 'node:stream/consumers';
import { toStorable, truncate } from '../../foundation/base/text.js';
import type { BlobStore } from './blob-store.js';
import type { StoredFile } from './file-table.js';

export interface PhotoFacts {
  readonly taken?: string | undefined;
  readonly caption?: string | undefined;
  readonly camera?: string | undefined;
}

const PHOTO = /\.(?:jpe?g|jfif|png|webp|avif|hei[cf]|tiff?)$/;
/** Cameras write their notes before the picture. */
const HEAD_BYTES = 256 * 1024;
const MAX_LENGTH = 2000;

/** What a photo's Exif and IPTC data say. Its place is left out, since few who upload one know that it is there. */
export async function photoFactsOf(blobs: BlobStore, file: StoredFile): Promise<PhotoFacts> {
  if (!PHOTO.test(file.id)) return {};
  const [{ default: reader }, head] = [
    await import('exifreader'),
    await buffer(blobs.read(file, 0, Math.min(file.size, HEAD_BYTES))),
  ];
  let tags: Partial<Record<string, { description?: unknown }>>;
  try {
    tags = reader.load(head, { includeTags: { exif: true, iptc: true } });
  } catch {
    // Most pictures have no such data, or none that can be read.
    return {};
  }
  const tag = (name: string): string => {
    const text = tags[name]?.description;
    return typeof text === 'string' ? toStorable(truncate(text, MAX_LENGTH)).trim() : '';
  };
  const [, day, time] = /^([12]\d{3}:\d\d:\d\d) (\d\d:\d\d:\d\d)/.exec(tag('DateTimeOriginal')) ?? [];
  const zone = /^[+-]\d\d:\d\d$/.exec(tag('OffsetTimeOriginal'))?.[0] ?? '';
  const [make, model] = [tag('Make'), tag('Model')];
  // Some makers repeat their name in the model's.
  const isNamed = model.toLowerCase().startsWith(make.toLowerCase().split(' ')[0] ?? '');
  return {
    taken: day && `${day.replaceAll(':', '-')}T${time}${zone}`,
    caption: tag('Caption/Abstract') || tag('ImageDescription') || undefined,
    camera: (isNamed ? model : `${make} ${model}`.trim()) || undefined,
  };
}
