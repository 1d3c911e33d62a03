import { cleanUpAll } from './database.js';

export async function mochaGlobalTeardown() {
  await cleanUpAll();
}
