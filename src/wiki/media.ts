import { BlobStore } from '../content/media/blob-store.js';
import { Media } from '../content/media/media.js';
import { Measurer } from '../content/media/pictures/measurer.js';
import { Scaler } from '../content/media/pictures/scaler.js';
import { ThumbnailStore } from '../content/media/pictures/thumbnail-store.js';
import { Thumbnails } from '../content/media/pictures/thumbnails.js';
import { Resumables } from '../content/media/resumables.js';
import { UploadCheck } from '../content/media/upload-check.js';
import { Uploader } from '../content/media/uploader.js';
import type { MoveSummaries } from '../content/pages/move-summaries.js';
import type { MetadataIndex } from '../content/search/metadata-index.js';
import type { Access } from '../identity/access/access.js';
import type { Foundation } from './foundation.js';
import type { Expiring } from './housekeeping.js';

/** Files and pictures. */
export interface MediaParts {
  readonly media: Media;
  readonly uploader: Uploader;
  readonly resumables: Resumables;
  readonly uploadCheck: UploadCheck;
  readonly measurer: Measurer;
  readonly thumbnails: Thumbnails;
}

export function wireMedia(
  { settings, database, log, events, ids, freshness, caches }: Foundation,
  access: Access,
  summaries: MoveSummaries,
  metadata: MetadataIndex,
  expiring: Expiring[],
): MediaParts {
  const blobs = new BlobStore(database);
  const media = new Media(database, blobs, summaries, access, ids, settings);
  const uploader = new Uploader(database, blobs, metadata, access, events, ids, settings);
  const resumables = new Resumables(database, blobs, uploader, settings);
  const uploadCheck = new UploadCheck(database, uploader, access, ids);

  const scaler = new Scaler(blobs, log);
  const measurer = new Measurer(database, blobs, scaler, log);
  const store = new ThumbnailStore(database, settings.maxThumbnailBytes);
  const thumbnails = new Thumbnails(store, scaler, measurer, freshness, caches, settings, log);

  expiring.push(resumables, blobs, store);
  return { media, uploader, resumables, uploadCheck, measurer, thumbnails };
}
