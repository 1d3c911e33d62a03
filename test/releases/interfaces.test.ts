import assert from 'node:assert/strict';
import { apiReport, ENTRY_POINTS } from '../../tools/api/reports.js';
import { describeSurface } from '../../tools/api/surface.js';
import { surfaceBreaks } from './compare/surfaces.js';
import { typeBreaks } from './compare/types.js';
import { readFrom, RELEASES } from './fixture.js';

/** The changelog gives the reason and the upgrade step for each. */
const INTENDED = ['settings mediaCacheSeconds default was 300 and is 0'];

describe('nothing is removed or narrowed', () => {
  for (const name of Object.keys(ENTRY_POINTS)) {
    it(`of the types that any release had in ${name}`, () => {
      const now = apiReport(name);
      for (const version of RELEASES) assert.deepEqual(typeBreaks(readFrom(version, name), now), [], version);
    });
  }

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
