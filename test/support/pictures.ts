import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { crc32, createDeflate } from 'node:zlib';
import sharp from 'sharp';
import { png } from './files.js';

const CORNERS = { red: [255, 0, 0], green: [0, 255, 0], blue: [0, 0, 255], white: [255, 255, 255] };

/** The names of the corners of `quarters`, in reading order. */
export const UPRIGHT = Object.keys(CORNERS);

/** A picture with another colour in each quarter, ready to be encoded. */
export function quarters(width, height) {
  const pixels = Buffer.from(Object.values(CORNERS).flat());
  return sharp(pixels, { raw: { width: 2, height: 2, channels: 3 } }).resize(width, height, {
    kernel: 'nearest',
    fit: 'fill',
  });
}

/** What a camera does to the upright picture for each EXIF orientation: mirror it or not, then turn it clockwise. */
const AS_STORED = [
  [false, 0],
  [true, 0],
  [false, 180],
  [true, 180],
  [true, 270],
  [false, 270],
  [true, 90],
  [false, 90],
];

/** Stored so that a viewer who follows the orientation sees `upright`. */
export async function oriented(upright, orientation, format = 'jpeg') {
  const [isMirrored, angle] = AS_STORED[orientation - 1];
  const mirrored = await upright.flop(isMirrored).png().toBuffer();
  const turned = await sharp(mirrored).rotate(angle).png().toBuffer();
  const exif = { IFD0: { Make: 'Secret camera' } };
  return sharp(turned).withExif(exif).withMetadata({ orientation }).toFormat(format).toBuffer();
}

/** The colours in a picture's corners, as its pixels lie. */
export async function cornersOf(bytes) {
  const { data, info } = await sharp(bytes).removeAlpha().raw().toBuffer({ resolveWithObject: true });
  const at = (x, y) => 3 * (Math.floor(y * info.height) * info.width + Math.floor(x * info.width));
  return [at(0.1, 0.1), at(0.9, 0.1), at(0.1, 0.9), at(0.9, 0.9)].map((start) =>
    UPRIGHT.find((name) =>
      CORNERS[name].every((level, channel) => Math.abs(data[start + channel] - level) < 60),
    ),
  );
}

export async function shapeOf(bytes) {
  const { format, width, height } = await sharp(bytes).metadata();
  return `${format} ${width}x${height}`;
}

function chunk(type, data) {
  const framed = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  framed.writeUInt32BE(data.length);
  framed.writeUInt32BE(crc32(framed.subarray(4, -4)), framed.length - 4);
  return framed;
}

/** Two frames of 80 by 60, of which the first is also the still picture. */
export async function animatedPng() {
  const numbers = (...values) => Buffer.from(Uint32Array.from(values).buffer).swap32();
  const still = await blankPng(80, 60);
  const [head, pixels, end] = [still.subarray(0, 33), still.subarray(33, -12), still.subarray(-12)];
  const frame = (number) =>
    chunk('fcTL', Buffer.concat([numbers(number, 80, 60, 0, 0, 0x1_0002), Buffer.alloc(2)]));
  const second = chunk('fdAT', Buffer.concat([numbers(2), pixels.subarray(8, -4)]));
  return Buffer.concat([head, chunk('acTL', numbers(2, 0)), frame(0), pixels, frame(1), second, end]);
}

/** A black PNG of any size, in few bytes and without the memory that its pixels would take. */
export async function blankPng(width, height) {
  // One bit of grey for each pixel, and a byte before each row.
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  const rows = Array(height).fill(Buffer.alloc(1 + Math.ceil(width / 8)));
  const pixels = await buffer(Readable.from(rows).pipe(createDeflate({ level: 1 })));
  return Buffer.concat([
    png(''),
    chunk('IHDR', header),
    chunk('IDAT', pixels),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}
