import type { Feature } from '../../protocol/plugins/feature.js';

/** The markup of DokuWiki's most used plugins, as plugins that the settings turn on by name. */
export const markup: Feature = {
  name: 'markup',
  async setup({ internals }) {
    const { BUNDLED } = await import('./plugins.js');
    internals.bundled.push(...BUNDLED);
  },
};
