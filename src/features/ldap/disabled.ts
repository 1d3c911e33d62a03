import type { Entry } from './entry.js';

const DAY_MS = 86_400_000;
/** Windows counts tenths of a microsecond from 1601. */
const WINDOWS_EPOCH_MS = Date.UTC(1601, 0);
const ACCOUNT_DISABLED = 2;

/**
 * How the usual servers say that an account is closed. A lock after wrong passwords is not among them, or anyone could
 * end a colleague's tokens by guessing.
 */
const SIGNS: Readonly<Record<string, (value: string) => boolean>> = {
  userAccountControl: (flags) => (Number(flags) & ACCOUNT_DISABLED) !== 0,
  accountExpires: (time) => Number(time) > 0 && WINDOWS_EPOCH_MS + Number(time) / 10_000 < Date.now(),
  pwdAccountLockedTime: (time) => time.startsWith('00000101'),
  nsAccountLock: (truth) => truth.toLowerCase() === 'true',
  loginDisabled: (truth) => truth.toLowerCase() === 'true',
  shadowExpire: (day) => Number(day) > 0 && Number(day) * DAY_MS < Date.now(),
};

export const DISABLING_ATTRIBUTES = Object.keys(SIGNS);

export function isDisabled(entry: Entry): boolean {
  return Object.entries(SIGNS).some(([attribute, isSign]) => entry.all(attribute).some(isSign));
}
