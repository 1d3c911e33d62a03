import { cp } from 'node:fs/promises';
import { newFolder } from './database.js';

export const PROXY_SECRET = 'known-only-to-the-proxy';

/** Settings that load the documented example from a copy outside the repository, where it can import nothing. */
export async function withExamplePlugin() {
  const folder = await newFolder();
  await cp(new URL('../../examples/plugin', import.meta.url), folder, { recursive: true });
  return { plugins: [folder], pluginOptions: { office: { proxySecret: PROXY_SECRET } } };
}
