import assert from 'node:assert/strict';
import { readFrom, RELEASES } from './fixture.js';
import { surfaceBreaks } from './surface-breaks.js';
import { describeSurface } from './surface.js';

/** The changelog gives the reason and the upgrade step for each. */
const INTENDED = [
  'settings mediaCacheSeconds default was 300 and is 0',
  'methods auth.revokeToken scope was "write" and is "none"',
];

describe('nothing is removed or narrowed', () => {
  it('of the methods, faults, routes, commands, flags, settings or migrations of any release', () => {
    for (const version of RELEASES)
      assert.deepEqual(
        surfaceBreaks(JSON.parse(readFrom(version, 'surface.json')), describeSurface()).filter(
          (line) => !INTENDED.includes(line),
        ),
        [],
        version,
      );
  });
});
