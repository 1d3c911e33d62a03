import { z } from 'zod';
import { list, table } from './kinds.js';

export const extensionSettings = {
  plugins: list(z.string().min(1))
    .default([])
    .describe(
      'Plugins to load besides `tag`: [bundled ones](markup.md#plugins) or `all`, paths, or package names.',
    ),
  importedPlugins: list(z.string().min(1))
    .default([])
    .describe('The bundled plugins that an import turned on. They load besides `plugins`.'),
  disabledPlugins: list(z.string()).default([]).describe('The names of plugins to leave out, such as `tag`.'),
  pluginOptions: table(z.unknown()).default({}).describe('What each plugin gets as `options`, by its name.'),
};
