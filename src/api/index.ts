import type { Method } from './method.js';
import * as pages from './wiki/pages.js';
import * as search from './wiki/search.js';

/** Every export of these modules is a method. */
const modules: readonly Readonly<Record<string, Method>>[] = [pages, search];

export const builtInMethods: readonly Method[] = modules.flatMap((module) => Object.values(module));
