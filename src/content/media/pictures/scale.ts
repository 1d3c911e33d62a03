import type { Metadata, Sharp } from 'sharp';
import { nativePackage } from '../../../foundation/base/native.js';
import type { Size } from '../../../foundation/base/picture-size.js';
import { FORMATS, type Format, type Scaling, type Thumbnail } from './jobs.js';

/** Most pictures are decoded a strip at a time. The others are held whole, and get this share of the limit. */
const WHOLE_SHARE = 0.4;

const ENCODERS: Readonly<Record<Format, (picture: Sharp) => Sharp>> = {
  jpeg: (picture) => picture.flatten({ background: 'white' }).jpeg({ quality: 82 }),
  png: (picture) => picture.png(),
  webp: (picture) => picture.webp({ quality: 82, effort: 2 }),
  avif: (picture) => picture.avif({ effort: 1 }),
  gif: (picture) => picture.gif({ effort: 3 }),
};

const loadSharp = nativePackage('sharp', async () => {
  const { default: sharp } = await import('sharp');
  sharp.cache(false);
  sharp.concurrency(1);
  // A file is decoded by what it holds, whatever its name says, so only these decoders may see it.
  sharp.block({ operation: ['VipsForeignLoad'] });
  sharp.unblock({
    operation: ['Jpeg', 'Png', 'Webp', 'Nsgif', 'Tiff', 'Heif'].map((name) => `VipsForeignLoad${name}Buffer`),
  });
  return sharp;
});

export async function measure(content: Buffer): Promise<Size> {
  const { width, height } = (await headerOf(content)).autoOrient;
  return { width, height };
}

/** Upright, in sRGB, and without metadata. */
export async function scale(content: Buffer, scaling: Scaling): Promise<Thumbnail> {
  const header = await headerOf(content);
  const format = scaling.format ?? ownFormat(header);
  // libvips reads only its first frame, which is all that a JPEG can show.
  if (header.format === 'png' && format !== 'jpeg' && isAnimatedPng(content))
    throw new Error('it is an animated PNG');
  const animated =
    (header.pages ?? 1) > 1 && [header.format, format].every((each) => /^(gif|webp)$/.test(each));
  const isInStrips = /^(jpeg|png)$/.test(header.format) && !header.isProgressive;
  const limitInputPixels = Math.ceil(scaling.maxImagePixels * (isInStrips ? 1 : WHOLE_SHARE));
  const sharp = await loadSharp();
  // Cameras write many harmless oddities, so only missing data counts as damage.
  const picture = sharp(content, { autoOrient: true, failOn: 'truncated', animated, limitInputPixels });
  const bytes = await ENCODERS[format](picture.resize(scaling.width, scaling.height)).toBuffer();
  return { type: `image/${format}`, bytes };
}

async function headerOf(content: Buffer): Promise<Metadata> {
  const sharp = await loadSharp();
  return sharp(content, { failOn: 'none', limitInputPixels: false }).metadata();
}

/** Its chunk `acTL` comes before the first of its pixels. A chunk is a length, a type, data and a checksum. */
function isAnimatedPng(png: Buffer): boolean {
  for (let at = 8; at + 8 <= png.length; at += png.readUInt32BE(at) + 12) {
    const type = png.toString('latin1', at + 4, at + 8);
    if (type === 'acTL' || type === 'IDAT') return type === 'acTL';
  }
  return false;
}

function ownFormat({ format, compression, hasAlpha }: Metadata): Format {
  if (compression === 'av1') return 'avif';
  return FORMATS.find((each) => each === format) ?? (hasAlpha ? 'png' : 'jpeg');
}
