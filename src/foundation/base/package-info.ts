import { createRequire } from 'node:module';
import { dirname } from 'node:path';

// Resolving the package by its own name works alike from the sources, from dist/ and once installed.
const require = createRequire(import.meta.url);
const manifestPath = require.resolve('wikiwire/package.json');

export const PACKAGE_ROOT = dirname(manifestPath);
export const VERSION = (require(manifestPath) as { version: string }).version;
