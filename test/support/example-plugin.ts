import { cp } from 'node:fs/promises';
import { newFolder } from './database.js';
import { inRepository } from './programs.js';

export const PROXY_SECRET = 'known-only-to-the-proxy';

/** Settings that load the documented example from a copy outside the repository, where it can import nothing. */
export async function withExamplePlugin() {
  const folder = await newFolder();
  await cp(inRepository('examples/plugin'), folder, { recursive: true });
  return { plugins: [folder], pluginOptions: { office: { proxySecret: PROXY_SECRET } } };
}
