import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import type { ScriptBundle } from '../../content/scripts/script-bundle.js';
import { SCOPES } from '../../foundation/base/actor.js';
import { messageOf } from '../../foundation/base/fault.js';
import { describeIssue } from '../../foundation/base/loose.js';
import type { Domain } from '../../wiki/domain.js';
import type { Wiki } from '../../wiki/wiki.js';
import type { CallState } from '../api/method.js';
import type { Registry } from '../rpc/registry.js';
import { toolsFor } from './host-tools.js';
import { loadPlugins } from './load.js';
import type { Plugin, PluginCall, PluginHost, PluginMethod } from './plugin.js';

interface Extensible {
  readonly wiki: Domain;
  readonly publicWiki: Wiki;
  readonly registry: Registry;
  readonly scripts: ScriptBundle;
}

/** Sets up the plugins of the settings, then those given. One that fails stops the start. */
export async function installPlugins(target: Extensible, given: readonly Plugin[]): Promise<void> {
  const { disabledPlugins } = target.wiki.settings;
  const installed = new Set<string>();
  for (const { plugin, folder } of await loadPlugins(target.wiki.settings, given)) {
    const { name } = plugin;
    if (disabledPlugins.includes(name)) continue;
    try {
      if (typeof name !== 'string' || !/^[a-z][a-z\d_]*$/.test(name))
        throw new Error('its name must be lower-case letters, digits and _');
      if (installed.has(name)) throw new Error('another plugin has that name');
      installed.add(name);
      if (folder) target.scripts.add(name, join(folder, 'script.js'));
      await plugin.setup(hostFor(name, folder ?? '.', target));
    } catch (cause) {
      throw new Error(
        `Cannot load the plugin ${name}: ${cause instanceof z.ZodError ? cause.issues.map(describeIssue).join('; ') : messageOf(cause)}`,
        { cause },
      );
    }
  }
}

function hostFor(
  plugin: string,
  folder: string,
  { wiki, publicWiki, registry, scripts }: Extensible,
): PluginHost {
  return {
    wiki: publicWiki,
    ...toolsFor(plugin, wiki),
    addMethod(method) {
      if (!/^\w+$/.test(method.name))
        throw new Error(`the method name ${method.name} must be letters, digits and _`);
      if (![...SCOPES, 'none'].includes(method.scope))
        throw new Error(`the method ${method.name} needs a scope`);
      if (!(method.result instanceof z.ZodType))
        throw new Error(`the method ${method.name} needs a zod schema as its result`);
      const served: PluginMethod = method;
      registry.add({
        ...method,
        params: { ...method.params },
        name: `plugin.${plugin}.${method.name}`,
        run: (context, params) => served.run(withPublicWiki(context, publicWiki), params),
      });
    },
    addSignInBackend: (create) => wiki.backends.add(plugin, create),
    addScript: (path) =>
      scripts.add(plugin, path instanceof URL ? fileURLToPath(path) : resolve(folder, path)),
  };
}

/** A proxy rather than a copy, because a method may sign its caller in by setting `actor` and `session`. */
function withPublicWiki(context: CallState, wiki: Wiki): PluginCall {
  const view = new Proxy(context, {
    get: (target, name): unknown => (name === 'wiki' ? wiki : Reflect.get(target, name)),
  });
  return view as PluginCall;
}
