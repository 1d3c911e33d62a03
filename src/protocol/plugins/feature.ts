import type { Command } from 'commander';
import type { Knex } from 'knex';
import type { z } from 'zod';
import type { ImportExtension } from '../../transfer/import/extension.js';
import type { Domain } from '../../wiki/domain.js';
import type { MethodFacts } from '../api/method.js';
import type { RouteTable } from '../http/route-table.js';
import type { AddedRoute } from '../http/site.js';
import type { Dispatcher } from '../rpc/dispatcher.js';
import type { CommandTools } from './command-tools.js';
import type { Plugin, PluginHost } from './plugin.js';

/**
 * A plugin that is built in: one folder of src/features/. It differs from other plugins in three ways. Its methods and
 * routes get no prefix, its host has `internals`, and it states as data what must be known without a database.
 *
 * Every command loads that data, so a feature imports the rest of its code only in `setup`.
 */
export interface Feature extends Plugin<FeatureHost> {
  /** They stand beside the core's. To type them, augment `FeatureSettings`. */
  readonly settings?: z.ZodRawShape;
  /** What `setup` adds, for the generated descriptions. A test checks that the two agree. */
  readonly methods?: readonly MethodFacts[];
  readonly routes?: RouteTable;
  addCommands?(program: Command, tools: CommandTools): void;
  /** What it takes from a DokuWiki that is imported. */
  loadImporter?(): Promise<ImportExtension>;
  /** Changes its rows in a copy of the wiki, in the transaction that makes the copy. Gives notes for the operator. */
  adjustCopy?(copy: Knex): Promise<string[]>;
}

export interface FeatureHost extends PluginHost {
  readonly internals: Internals;
}

/** What the core, the features and the plugins of one wiki share. It may change in any release. */
export interface Internals {
  readonly wiki: Domain;
  readonly dispatcher: Dispatcher;
  /** `addRoute` adds to these. A route that is set here directly gets Koa's context, and admits its callers itself. */
  readonly addedRoutes: Map<string, AddedRoute>;
  /** The browser scripts that plugins have added, in order: each file's path, and the plugin's name. */
  readonly scripts: Map<string, string>;
  /** The plugins that the setting `plugins` can turn on by name. */
  readonly bundled: BundledPlugin[];
}

export interface BundledPlugin extends Plugin {
  readonly isOnByDefault?: boolean;
  /** Another name by which the setting `plugins` finds it. */
  readonly alias?: string;
}
