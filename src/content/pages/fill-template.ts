import strftime from 'strftime';
import type { User } from '../../foundation/base/actor.js';
import { baseName, namespaceOf } from '../../foundation/ids/namespace.js';

const inUtc = strftime.utc();

/** Fills in DokuWiki's placeholders, and strftime's for the current time in UTC. */
export function fillTemplate(
  template: string,
  id: string,
  user: User | undefined,
  wordSeparator: string,
): string {
  const now = new Date();
  const values = new Map(
    Object.entries({
      ID: id,
      NS: namespaceOf(id),
      ...inEachCase('CURNS', baseName(namespaceOf(id))),
      ...inEachCase('FILE', baseName(id)),
      ...inEachCase('PAGE', baseName(id).replaceAll(wordSeparator, ' ')),
      USER: user?.login ?? '',
      NAME: user?.name ?? '',
      MAIL: user?.mail ?? '',
      DATE: inUtc('%Y/%m/%d %H:%M', now),
    }),
  );
  // In one pass, so that a name that looks like a placeholder stays as it is.
  return template.replace(
    /@([!A-Z]{2,8})@|%[%aAbBdDeFHIjmMpRsSTuwyYzZ]/g,
    (match, name: string | undefined) =>
      name === undefined ? inUtc(match, now) : (values.get(name) ?? match),
  );
}

function inEachCase(name: string, value: string): Record<string, string> {
  const upper = (text: string): string => text.toUpperCase();
  return {
    [name]: value,
    [`!${name}`]: value.replace(/^./u, upper),
    [`!!${name}`]: value.replace(/(?<=^| )./gu, upper),
    [`!${name}!`]: upper(value),
  };
}
