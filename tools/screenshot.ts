// Takes the README's picture: the reader on a wiki that holds this manual.
import sharp from 'sharp';
import { launchChromium } from '../test/support/chromium.js';
import { serve, wikiwire } from '../test/support/cli.js';
import { cleanUpAll, newDatabase } from '../test/support/database.js';
import { inRepository } from '../test/support/programs.js';

const browser = await launchChromium();
try {
  const database = await newDatabase();
  await wikiwire(['import', inRepository('docs'), '--database', database]);
  const env = { WIKIWIRE_ADMIN_PASSWORD: 'password', WIKIWIRE_TITLE: 'wikiwire manual' };
  const { url } = await serve(['--database', database], { env });
  const page = await browser.newPage({ viewport: { width: 1360, height: 720 } });
  await page.request.post(`${url}/jsonrpc/core.login`, { data: ['admin', 'password'] });
  await page.goto(`${url}/ui/?id=editing`);
  await page.locator('.tree [aria-current]').waitFor();
  await sharp(await page.screenshot())
    .png({ palette: true })
    .toFile(inRepository('docs/reader.png'));
} finally {
  await browser.close();
  await cleanUpAll();
}
