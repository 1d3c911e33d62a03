import { chromium } from 'playwright-core';

/** No name resolves, so nothing can be loaded from anywhere but a test's own servers. */
export function launchChromium() {
  return chromium.launch({
    executablePath: '/usr/bin/chromium',
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
}

/** A tab with cookies of its own. `failures` gets its errors, dialogs and requests to other hosts. */
export async function newPage(browser, failures, options) {
  const page = await (await browser.newContext(options)).newPage();
  page.setDefaultTimeout(20_000);
  return page
    .on('pageerror', (error) => failures.push(error.message))
    .on('dialog', (dialog) => (failures.push('a dialog opened'), dialog.dismiss()))
    .on(
      'request',
      (request) =>
        /^(data:|blob:|http:\/\/127\.0\.0\.1:)/.test(request.url()) || failures.push(request.url()),
    );
}

/** That of the picture itself, once it has loaded. */
export function widthOf(image) {
  return image.evaluate((element) => element.decode().then(() => element.naturalWidth));
}
