import axe from 'axe-core';
import assert from 'node:assert/strict';

const MOST_TABS = 200;

export const WAYS = [
  { name: 'on a desktop, by keyboard alone', byKeyboard: true, browser: { colorScheme: 'light' } },
  {
    name: 'on a phone, by touch',
    browser: { viewport: { width: 360, height: 740 }, hasTouch: true, colorScheme: 'dark' },
  },
];

/** Serious findings of axe-core, and whether the page is wider than the window. */
export async function findingsOn(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run());
  const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
  const isTooWide = await page.evaluate(() => document.documentElement.scrollWidth > innerWidth);
  return [...serious.map(({ id, nodes }) => `${id} at ${nodes[0].html}`), ...(isTooWide ? ['too wide'] : [])];
}

/** Wraps `open` of `useReader`, so that a page is worked in only that way. */
export function working({ byKeyboard, browser }, open) {
  return async (path, options) => {
    const page = await open(path, { ...browser, ...options });
    const { keyboard } = page;
    const idle = () => page.locator('#Progress').waitFor({ state: 'hidden' });
    async function reach(target) {
      await target.waitFor();
      await idle();
      // Tab stops once in a group of radio buttons.
      const isReached = (element) =>
        element === document.activeElement ||
        (element.type === 'radio' && element.name === document.activeElement.name);
      for (let tabs = 0; !(await target.evaluate(isReached)); tabs++) {
        assert.ok(tabs < MOST_TABS, `Tab does not reach ${target}`);
        const isBefore = await target.evaluate(
          (element) =>
            document.activeElement.compareDocumentPosition(element) === Node.DOCUMENT_POSITION_PRECEDING,
        );
        await keyboard.press(isBefore ? 'Shift+Tab' : 'Tab');
      }
    }
    const use = async (target, key = 'Enter') => {
      if (!byKeyboard) return target.tap();
      await reach(target);
      await keyboard.press(key);
    };
    const labelled = (label) => page.getByRole('main').getByLabel(label, { exact: true }).first();
    return Object.assign(page, {
      use,
      idle,
      press: (name) => use(page.getByRole('button', { name, exact: true }).first()),
      follow: (name, within = page) => use(within.getByRole('link', { name, exact: true }).first()),
      unfold: (name) =>
        use(
          page
            .locator('summary')
            .filter({ hasText: name })
            .or(page.locator(`summary[aria-label="${name}"]`)),
        ),
      async enter(label, text) {
        await (byKeyboard ? reach(labelled(label)) : labelled(label).tap());
        await keyboard.press('Control+A');
        await keyboard.insertText(text);
      },
      async choose(label) {
        await use(labelled(label), 'Space');
        for (let steps = 0; steps < 5 && !(await labelled(label).isChecked()); steps++)
          await keyboard.press('ArrowRight');
      },
      /** Follows a link of the sidebar, which a phone has behind its menu. */
      async goTo(name) {
        if (!byKeyboard) await page.press('Menu');
        await page.follow(name, page.navigation('Wiki'));
      },
      async chooseFiles(button, files) {
        const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.press(button)]);
        await chooser.setFiles(files);
      },
      async isSound() {
        await idle();
        assert.deepEqual(await findingsOn(page), [], page.url());
      },
    });
  };
}
