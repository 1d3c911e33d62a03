import { compareText } from '../foundation/base/lists.js';
import type { MethodFacts } from '../protocol/api/method.js';
import { ROUTES, type RouteTable } from '../protocol/http/route-table.js';
import { FEATURES } from './features.js';
import { createDispatcher } from './open-wiki.js';

// What the core and the features serve, known without opening a wiki. The generated files and the tests start from it.

export const BUILT_IN_METHODS: readonly MethodFacts[] = [
  ...createDispatcher().registry.list(),
  ...FEATURES.flatMap(({ methods = [] }) => methods),
].sort((a, b) => compareText(a.name, b.name));

export const BUILT_IN_ROUTES: RouteTable = {
  ...ROUTES,
  ...Object.fromEntries(FEATURES.flatMap(({ routes = {} }) => Object.entries(routes))),
};
