import { folderOf, RELEASES } from '../releases/fixture.js';
import { inRepository } from './programs.js';

/** The client and the examples as they are now, and as each release had them. All must work with this server. */
export const GENERATIONS = [
  { name: 'today', root: inRepository(''), client: 'clients/index.ts' },
  ...RELEASES.map((version) => ({ name: version, root: `${folderOf(version)}/`, client: 'client.js' })),
];
