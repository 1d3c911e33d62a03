import { z } from 'zod';
import { tag } from '../../content/markup/html/context.js';
import { inParagraphs, isBlock } from '../../content/markup/paragraphs.js';
import { anchorOf } from '../../content/markup/sections.js';
import { walk } from '../../content/markup/walk.js';
import { Fault } from '../../foundation/base/fault.js';
import { secretsMatch } from '../../foundation/base/secrets.js';
import { runPaced } from '../../foundation/base/steps.js';
import { escapeHtml } from '../../foundation/base/text.js';
import { cleanId } from '../../foundation/ids/clean-id.js';
import { resolveId, resolveNamespace } from '../../foundation/ids/resolve.js';
import type { Domain } from '../../wiki/domain.js';
import type { PluginHost } from './plugin.js';

/** The part of a plugin's host that needs no database and no server. */
export function toolsFor(
  plugin: string,
  {
    events,
    settings,
    log,
    trees,
    collation,
  }: Pick<Domain, 'events' | 'settings' | 'log' | 'trees' | 'collation'>,
): Omit<PluginHost, 'wiki' | 'addMethod' | 'addRoute' | 'addJob' | 'addSignInBackend' | 'addScript'> {
  return {
    options: Object.hasOwn(settings.pluginOptions, plugin) ? settings.pluginOptions[plugin] : undefined,
    log: log.child({ plugin }),
    on: (name, phase, handler, options) => events.on(name, phase, handler, { ...options, plugin }),
    createAndTrigger: events.createAndTrigger.bind(events),
    addMarkupRule: (rule, options) => trees.markup.add(rule, options),
    z,
    Fault,
    escapeHtml,
    secretsMatch,
    collate: collation.compare,
    cleanId: (name) => cleanId(name, settings),
    resolveId: (written, from) => resolveId(written, from, settings),
    resolveNamespace: (written, from) => resolveNamespace(written, from, settings),
    anchorOf: (title) => anchorOf(title, settings),
    openingTag: tag,
    isBlock,
    inParagraphs,
    walk: (tree, visit) => runPaced(walk(tree.children, visit)),
  };
}
