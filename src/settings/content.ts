import { looseBoolean } from '../base/loose.js';

export const contentSettings = {
  foldAccents: looseBoolean.default(true).describe('Whether `Été` becomes the id `ete` rather than `été`.'),
  slashSeparates: looseBoolean
    .default(false)
    .describe('Whether `a/b` becomes the id `a:b` rather than `a_b`.'),
};
