import { z } from 'zod';

export const next = z.string().optional().describe('Present while there is more; pass it back as `cursor`.');

/** XML-RPC dates have whole seconds, so both wires give those. */
export function wholeSeconds(milliseconds: number): Date {
  return new Date(Math.floor(milliseconds / 1000) * 1000);
}
