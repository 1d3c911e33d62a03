import { messageOf } from '../../foundation/base/fault.js';
import { isLanguageTag } from '../../foundation/settings/content.js';
import { parseSettings, type SettingsInput } from '../../foundation/settings/settings.js';
import { parseConfTable } from '../dokuwiki/conf-tables.js';
import { SHARED_SETTINGS } from '../dokuwiki/php-settings.js';
import type { Report } from '../report.js';
import type { Decisions } from './decisions.js';

export type PhpValues = ReadonlyMap<string, string | undefined>;

/** Settings that the import itself uses, or reports separately. */
const HANDLED_SETTINGS = [
  'savedir',
  'fnencode',
  'htmlok',
  'authtype',
  'remote',
  'remoteuser',
  'sneaky_index',
  'plugin.translation.translations',
];

/** The actions that DokuWiki can turn off to keep something from those who may read a page. */
const RESTRICTING_ACTION = /^(?:source|revisions|diff|export\w*|index|search|recent|edit)$/i;

export function isIgnoredSetting(name: string, value: string | undefined): boolean {
  // Access rules always apply here.
  if (name === 'useacl') return value !== '1';
  return !Object.hasOwn(SHARED_SETTINGS, name) && !HANDLED_SETTINGS.includes(name);
}

/** A value that is PHP code counts as on. */
export function isOn(values: PhpValues, name: string): boolean {
  return values.has(name) && !['', '0'].includes(values.get(name) ?? '1');
}

/** Asks before a restriction is left behind. */
export function askAboutSettings(
  { conf, settings }: { readonly conf: PhpValues; readonly settings: SettingsInput },
  stated: SettingsInput,
  decisions: Decisions,
): void {
  const actions = conf
    .get('disableactions')
    ?.split(',')
    .map((action) => action.trim())
    .filter((action) => RESTRICTING_ACTION.test(action));
  if (isOn(conf, 'disableactions') && actions?.length !== 0) {
    decisions.ask(
      `The setting disableactions turns off ${actions?.join(', ') ?? 'what PHP code names'}, but here only the access rules count: whoever may read a page can find it, and read its source and history`,
      { disableactions: 'import without it' },
    );
  }
  if (isOn(conf, 'hidepages') && (stated.hidePages ?? settings.hidePages) === undefined) {
    decisions.ask(
      "The setting hidepages cannot be read as a regular expression of JavaScript's, so its pages would show in search and lists. To keep them out, state the setting hidePages for the import and the server",
      { hidepages: 'import without it' },
    );
  }
}

export function sharedSettings(values: PhpValues, report: Report): SettingsInput {
  const settings: SettingsInput = {};
  for (const [name, setting] of Object.entries(SHARED_SETTINGS)) {
    if (!values.has(name)) continue;
    try {
      const value = values.get(name);
      if (value === undefined) throw new Error('its value is PHP code, which is not run');
      parseSettings(setting.read(value));
      Object.assign(settings, setting.read(value));
    } catch (error) {
      report.skipped(`the setting ${name}`, messageOf(error));
    }
  }
  const languages = values
    .get('plugin.translation.translations')
    ?.toLowerCase()
    .split(/[\s,]+/)
    .filter(isLanguageTag);
  if (languages?.length && !values.get('plugin.translation.translationns')) settings.languages = languages;
  if (values.get('deaccent') === '2')
    report.repaired('the setting deaccent', 'accents are folded, but other scripts are not romanized');
  if (values.size > 0) {
    report.skipped(
      'the settings remote and remoteuser',
      'they are not carried over, since the API is the only way into this wiki and closing it would shut readers out too; the access rules apply to it, and apiUsers can limit it',
    );
  }
  return settings;
}

/** Takes the texts of `interwiki.conf` and `interwiki.local.conf`. */
export function interwikiSettings(text: string, report: Report): SettingsInput {
  const interwiki = usable(parseConfTable(text), 'the interwiki shortcut', report, (name, written) => {
    if (/^(?:javascript|vbscript|data):/i.test(written)) throw new Error('its links would run script');
    // One without a scheme starts at the wiki's own address.
    const url = /^(?:[a-z][a-z\d+.-]*:|[:/])/i.test(written) ? written : `{base}/${written || '{NAME}'}`;
    if (written.startsWith('{SCHEME}')) throw new Error('a page could choose any scheme with it');
    return parseSettings({ interwiki: { [name]: url } }).interwiki;
  });
  return Object.keys(interwiki).length > 0 ? { interwiki } : {};
}

/** Takes the text of `mime.local.conf`, whose types may also be uploaded. A `!` asks for a download, as all but media get. */
export function mediaSettings(text: string, report: Report): SettingsInput {
  const mediaTypes = usable(
    parseConfTable(text),
    'the MIME type of',
    report,
    (name, type) => parseSettings({ mediaTypes: { [name]: type.replace(/^!/, '') } }).mediaTypes,
  );
  const added = Object.keys(mediaTypes);
  if (added.length === 0) return {};
  return { mediaTypes, extraMediaExtensions: added };
}

function usable(
  lines: readonly [string, string][],
  subject: string,
  report: Report,
  check: (name: string, value: string) => Record<string, string>,
): Record<string, string> {
  const table: Record<string, string> = {};
  for (const [name, value] of new Map(lines)) {
    try {
      Object.assign(table, check(name, value));
    } catch (error) {
      report.skipped(`${subject} ${name}`, messageOf(error));
    }
  }
  return table;
}
