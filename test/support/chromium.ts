import { chromium } from 'playwright-core';

/** No name resolves, so nothing can be loaded from anywhere but a test's own servers. */
export function launchChromium() {
  return chromium.launch({
    executablePath: '/usr/bin/chromium',
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    // People's browsers have this cache.
    ignoreDefaultArgs: ['--disable-back-forward-cache'],
  });
}

/**
 * A tab with cookies of its own, or with those of the tab `beside`. `failures` gets its errors, its requests to other
 * hosts, and any dialog for which no test is waiting.
 */
export async function newPage(browser, failures, { beside, ...options } = {}) {
  const page = await (beside?.context() ?? (await browser.newContext(options))).newPage();
  page.setDefaultTimeout(20_000);
  return page
    .on('pageerror', (error) => failures.push(error.message))
    .on('dialog', (dialog) => {
      if (page.listenerCount('dialog') > 1) return;
      failures.push('a dialog opened');
      void dialog.dismiss();
    })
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
