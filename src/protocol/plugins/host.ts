import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import { SCOPES } from '../../foundation/base/actor.js';
import type { Wiki } from '../../wiki/wiki.js';
import type { Admission, CallState } from '../api/method.js';
import { VERBS } from '../http/route-table.js';
import { accessOf } from '../rpc/describe/facts.js';
import type { Internals } from './feature.js';
import { toolsFor } from './host-tools.js';
import { servePluginRoute } from './plugin-route.js';
import type { PluginCall, PluginHost, PluginMethod, PluginRoute } from './plugin.js';

/** Whom a host is for. */
interface Guest {
  readonly name: string;
  /** Where the paths of its scripts start. */
  readonly folder?: string | undefined;
  /** A feature chooses its whole names and paths. Those of any other plugin get a prefix, so that none can clash. */
  readonly isFeature?: boolean;
}

export function hostFor(
  { name: plugin, folder = '.', isFeature }: Guest,
  { wiki, dispatcher, addedRoutes, scripts }: Internals,
  publicWiki: Wiki,
): PluginHost {
  const tools = toolsFor(plugin, wiki);
  const fullName = (kind: string, name: unknown): string => {
    if (typeof name !== 'string' || !(isFeature || /^\w+$/.test(name)))
      throw new Error(`the ${kind} name ${String(name)} must be letters, digits and _`);
    return isFeature ? name : `plugin.${plugin}.${name}`;
  };
  return {
    wiki: publicWiki,
    ...tools,
    addMethod(method) {
      const served: PluginMethod = method;
      const name = fullName('method', method.name);
      checkMethod(served);
      dispatcher.registry.add({
        ...method,
        params: { ...method.params },
        name,
        run: (context, params) => served.run(withPublicWiki(context, publicWiki), params),
      });
    },
    addRoute(route) {
      const name = fullName('route', route.name);
      checkRoute(route);
      if (addedRoutes.has(name)) throw new Error(`the route ${route.name} is already defined`);
      addedRoutes.set(name, {
        ...route,
        paths: [isFeature ? route.path : `/plugin/${plugin}${route.path}`],
        description: accessOf(route),
        serve: (site, ctx) => servePluginRoute(site, ctx, route),
      });
    },
    addJob: (job) => wiki.jobs.add(job, tools.log),
    addSignInBackend: (create) => wiki.backends.add(plugin, create),
    addScript: (path) =>
      void scripts.set(path instanceof URL ? fileURLToPath(path) : resolve(folder, path), plugin),
  };
}

// A plugin in plain JavaScript has no compiler to check these.

function checkMethod(method: PluginMethod): void {
  checkAdmission(`the method ${method.name}`, method);
  if (!(method.result instanceof z.ZodType))
    throw new Error(`the method ${method.name} needs a zod schema as its result`);
}

function checkRoute(route: PluginRoute): void {
  const subject = `the route ${route.name}`;
  checkAdmission(subject, route);
  if (!/^(\/([\w.-]+|\{[a-z]\w*\}))+$/i.test(route.path))
    throw new Error(`${subject} needs a path such as /report/{id}`);
  if (!z.array(z.enum(VERBS)).min(1).safeParse(route.verbs).success)
    throw new Error(`${subject} needs verbs: a list of some of ${VERBS.join(', ')}`);
  if (!/^\S+\/\S/.test(route.type)) throw new Error(`${subject} needs the media type of its reply as type`);
  if (typeof route.run !== 'function') throw new Error(`${subject} needs a run function`);
}

function checkAdmission(subject: string, { scope, audience = 'rules' }: Admission): void {
  if (![...SCOPES, 'none'].includes(scope)) throw new Error(`${subject} needs a scope`);
  // A misspelt `admin` would otherwise let everyone in.
  if (!['anyone', 'rules', 'user', 'admin'].includes(audience))
    throw new Error(`the audience of ${subject} must be anyone, rules, user or admin`);
}

/** A proxy rather than a copy, because a method may sign its caller in by setting `actor` and `session`. */
function withPublicWiki(context: CallState, wiki: Wiki): PluginCall {
  const view = new Proxy(context, {
    get: (target, name): unknown => (name === 'wiki' ? wiki : Reflect.get(target, name)),
  });
  return view as PluginCall;
}
