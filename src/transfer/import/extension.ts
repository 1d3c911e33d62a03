import type { SettingsInput } from '../../foundation/settings/settings.js';
import type { Domain } from '../../wiki/domain.js';
import type { Report } from '../report.js';
import type { PhpValues } from './conf-settings.js';

/** A file below `data/meta`. */
export interface MetaFile {
  /** As its path spells it, with colons, and with its extension. */
  readonly name: string;
  readonly text: string;
}

/** What a feature takes from a DokuWiki. */
export interface ImportExtension {
  /** Gives the feature's settings, and the names of those of DokuWiki's that went into them. */
  readSettings?(conf: PhpValues, report: Report): { settings: SettingsInput; used: readonly string[] };
  /** How the names of its files below `data/meta` end. */
  readonly metaExtension?: string;
  /** Runs after the users, rules and pages are in. */
  importMeta?(wiki: Domain, files: readonly MetaFile[], report: Report, dryRun: boolean): Promise<void>;
}
