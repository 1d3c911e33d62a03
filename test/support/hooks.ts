import { cleanUpAll, markCleanUps } from './database.js';

const LINGER_MS = 15_000;

function failForOpenHandles() {
  console.error(`The tests have ended, but these are still open: ${process.getActiveResourcesInfo()}`);
  // Mocha sets its own status in an earlier listener.
  process.on('exit', () => (process.exitCode = 1)).exit();
}

let cleanUpTest;

/** No server, database or folder that a test made is left for the next one. */
export const mochaHooks = {
  beforeEach: () => void (cleanUpTest = markCleanUps()),
  afterEach: () => cleanUpTest(),
};

export async function mochaGlobalTeardown() {
  await cleanUpAll();
  // A socket or timer left open would otherwise hang the run without a word.
  setTimeout(failForOpenHandles, LINGER_MS).unref();
}
