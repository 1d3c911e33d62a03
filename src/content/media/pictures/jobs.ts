import type { Size } from '../../../foundation/base/picture-size.js';

// What the server and its scaling processes say to each other: first a file's chunks, then a job, then its answer.

export const FORMATS = ['jpeg', 'png', 'webp', 'avif', 'gif'] as const;
export type Format = (typeof FORMATS)[number];

export interface Scaling extends Size {
  /** By default the picture's own, if browsers show that. */
  readonly format: Format | undefined;
  readonly maxImagePixels: number;
}

export interface Thumbnail {
  readonly type: string;
  readonly bytes: Buffer;
}

export type Job = { readonly scale: Scaling } | { readonly measure: true };
export type Answer =
  { readonly result: Thumbnail | Size } | { readonly problem: string; readonly isPassing: boolean };

/** Why a picture is served as it is. */
export class Unscalable extends Error {
  constructor(
    message: string,
    /** Whether it may lie with this machine or this size, rather than with the picture. */
    readonly isPassing = false,
  ) {
    super(message);
  }
}
