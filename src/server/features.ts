import * as features from '../features/index.js';
import { settingsSchemaWith } from '../foundation/settings/settings.js';
import type { Feature } from '../protocol/plugins/feature.js';
import type { ImportExtension } from '../transfer/import/extension.js';

/** In the order of their names. */
export const FEATURES: readonly Feature[] = Object.values(features);

/** Every setting: the core's and the features'. */
export const settingsSchema = settingsSchemaWith(FEATURES);

export function loadImporters(): Promise<ImportExtension[]> {
  return Promise.all(FEATURES.flatMap((feature) => feature.loadImporter?.() ?? []));
}
