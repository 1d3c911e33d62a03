import { z } from 'zod';
import { list } from './kinds.js';

export const accountSettings = {
  adminPassword: z
    .string()
    .min(1)
    .optional()
    .describe('The password of `admin`, who is created when a wiki without users is first served.'),
  superusers: list(z.string())
    .default(['@admin'])
    .describe('Users and `@groups` who administer the wiki and whom no access rule restricts.'),
};
