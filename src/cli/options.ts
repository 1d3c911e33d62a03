import { InvalidArgumentError, Option } from 'commander';
import { SCOPES, type Scope } from '../foundation/base/actor.js';

export const JSON_OPTION = ['--json', 'print the result as JSON'] as const;

/** Takes values with blanks or commas between them, and the flag more than once. */
export function listOption(flags: string, description: string): Option {
  return new Option(flags, description).argParser((value: string, earlier?: string[]) => [
    ...(earlier ?? []),
    ...value.split(',').filter(Boolean),
  ]);
}

export function scopeOption(): Option {
  return new Option(
    '--scope <scopes...>',
    `what it may do: ${SCOPES.join(', ')} (default: all but admin)`,
  ).argParser((value: string, earlier?: Scope[]) => {
    const scopes = value.toLowerCase().split(',');
    if (!scopes.every((scope) => SCOPES.includes(scope as Scope)))
      throw new InvalidArgumentError(`Scopes are ${SCOPES.join(', ')}.`);
    return [...(earlier ?? []), ...(scopes as Scope[])];
  });
}

export function wholeNumber(value: string): number {
  if (!/^\d{1,12}$/.test(value)) throw new InvalidArgumentError('Expected a whole number.');
  return Number(value);
}

export const EXPIRY_OPTION = [
  '--expires-in <seconds>',
  'how long it lasts (default: for ever)',
  wholeNumber,
] as const;
