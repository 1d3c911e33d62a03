import { z } from 'zod';
import { messageOf } from '../../foundation/base/fault.js';
import { describeIssue } from '../../foundation/base/loose.js';
import type { Wiki } from '../../wiki/wiki.js';
import type { Feature, Internals } from './feature.js';
import { hostFor } from './host.js';
import { loadPlugins } from './load.js';
import type { Plugin } from './plugin.js';

/** Features come before plugins, which may use what they add. */
export async function installFeatures(
  features: readonly Feature[],
  internals: Internals,
  publicWiki: Wiki,
): Promise<void> {
  for (const feature of features) {
    const host = hostFor({ name: feature.name, isFeature: true }, internals, publicWiki);
    await feature.setup({ ...host, internals });
  }
}

/** Sets up the plugins of the settings, then those given. One that fails stops the start. */
export async function installPlugins(
  given: readonly Plugin[],
  internals: Internals,
  publicWiki: Wiki,
): Promise<void> {
  const { wiki, bundled } = internals;
  const installed = new Set<string>();
  for (const { plugin, folder } of await loadPlugins(wiki.settings, bundled, given)) {
    const { name } = plugin;
    if (wiki.settings.disabledPlugins.includes(name)) continue;
    try {
      if (typeof name !== 'string' || !/^[a-z][a-z\d_]*$/.test(name))
        throw new Error('its name must be lower-case letters, digits and _');
      if (installed.has(name)) throw new Error('another plugin has that name');
      installed.add(name);
      const host = hostFor({ name, folder }, internals, publicWiki);
      if (folder) host.addScript('script.js');
      await plugin.setup(host);
    } catch (cause) {
      throw new Error(
        `Cannot load the plugin ${name}: ${cause instanceof z.ZodError ? cause.issues.map(describeIssue).join('; ') : messageOf(cause)}`,
        { cause },
      );
    }
  }
}
