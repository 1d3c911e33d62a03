import { hash } from '@node-rs/argon2';
import { cryptSchemes } from '../../src/identity/auth/passwords/crypt-schemes.js';
import { cleanUpAll, dropLeftOnServer, markCleanUps } from './database.js';

// Nearly every test makes users, and Argon2 is slow on purpose. Commands that tests start keep the real cost.
cryptSchemes.argon2id.hash = (password) => hash(password, { memoryCost: 64, timeCost: 1 });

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
  afterAll: cleanUpAll,
};

export async function mochaGlobalTeardown() {
  await dropLeftOnServer();
  // A socket or timer left open would otherwise hang the run without a word.
  setTimeout(failForOpenHandles, LINGER_MS).unref();
}
