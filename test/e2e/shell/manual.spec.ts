import { join } from 'node:path';
import { expect, test, type App } from '../support/app';

async function openManual(app: App) {
  const [manual] = await Promise.all([app.electron.waitForEvent('window'), app.clickMenu('Help', 'Manual')]);
  await manual.waitForLoadState();
  return manual;
}

/** As the system sends it. Playwright's own keys go straight to the page, past the main process. */
const press = (app: App, keyCode: string, ...modifiers: ('shift' | 'alt' | 'control')[]) =>
  app.inMain(
    ({ BrowserWindow }, key) => {
      const { webContents } = BrowserWindow.getAllWindows().find(({ title }) => title === 'Benchline manual');
      webContents.sendInputEvent({ type: 'keyDown', ...key });
    },
    { keyCode, modifiers },
  );

test('Help opens the manual, which reaches nothing and leaves Stop all at hand', async ({ launch }) => {
  const app = await launch({ demo: true });
  const windows = () => app.inMain(({ BrowserWindow }) => BrowserWindow.getAllWindows().length);
  const valve = app.page.getByRole('switch', { name: 'valve' });
  await app.goTo('Live');
  await valve.click();
  await expect(valve).toBeChecked();
  expect(await windows()).toBe(1);
  const manual = await openManual(app);
  const title = manual.getByRole('heading', { level: 1 });

  await test.step('it opens once, at the guide, and links lead to a page or into one', async () => {
    await app.clickMenu('Help', 'Manual');
    await expect(title).toHaveText('Find and name devices');
    expect(await windows()).toBe(2);
    await manual.getByRole('navigation').getByRole('link', { name: 'Set an alarm' }).click();
    await expect(title).toHaveText('Set an alarm');
    await manual.getByRole('link', { name: 'watchdog' }).click();
    await expect(title).toHaveText('RS-485 modules');
    await expect(manual.getByRole('heading', { name: 'Watchdog' })).toBeInViewport();
  });

  const button = (name: string) => manual.getByRole('button', { name });
  await test.step("Back and Forward retrace the way, and the app's menu bar stays out of it", async () => {
    await button('Back').click();
    await expect(title).toHaveText('Set an alarm');
    await button('Forward').click();
    await expect(title).toHaveText('RS-485 modules');
    await press(app, 'Left', 'alt');
    await expect(title).toHaveText('Set an alarm');
    // This replaces the menu of every window.
    await app.clickMenu('View', 'Theme', 'Dark');
    const withMenuBar = await app.inMain(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()
        .filter((window) => window.isMenuBarVisible())
        .map(({ title }) => title),
    );
    expect(withMenuBar).not.toContain('Benchline manual');
  });

  await test.step('Find lists the passages that have all the words, and leads to each', async () => {
    const box = manual.getByRole('searchbox');
    const found = manual.getByRole('article').getByRole('link');
    const nothing = manual.getByText('Nothing found');
    const find = async (words: string) => {
      await box.fill(words);
      await manual.keyboard.press('Enter');
    };
    await press(app, 'F', 'control');
    await expect(box).toBeFocused();
    await find('PERMISSION dialout');
    await expect(found).toHaveText([/^When something goes wrong › Ports and cables .*usermod/]);
    await expect(nothing).toBeHidden();
    await found.click();
    await expect(manual.getByRole('row', { name: 'dialout' })).toBeInViewport();
    await button('Back').click();
    await expect(found).toHaveCount(1);
    await find('"], a { display: block } \\');
    await expect(nothing).toBeVisible();
    await expect(found).toHaveCount(0);
    await find('120 Ω');
    await expect(found).toHaveText([/^Find and name devices › Wire RS-485 modules/]);
  });

  await test.step('every picture has loaded, and every link stays in the page', async () => {
    const { pictures, links } = await manual.evaluate(() => ({
      pictures: [...document.images].map(({ src, naturalWidth }) => ({ src, ok: naturalWidth > 0 })),
      links: [...document.links].map(({ href }) => ({
        href,
        ok: document.getElementById(href.replace('benchline://manual/index.html#', '')) !== null,
      })),
    }));
    expect(pictures.length).toBeGreaterThan(10);
    expect([...pictures, ...links].filter(({ ok }) => !ok)).toEqual([]);
  });

  await test.step("it has no bridge, and its files are not among those of the app's page", async () => {
    expect(await manual.evaluate(() => 'benchline' in window || 'process' in window)).toBe(false);
    const status = await app.inMain(
      async ({ session }) => (await session.defaultSession.fetch('benchline://manual/manual.css')).status,
    );
    expect(status).toBe(404);
  });

  if (process.env.SCREENSHOTS)
    for (const [index, name] of ['Find and name', 'Move stages', 'Image with', 'The bench'].entries()) {
      await manual.emulateMedia({ colorScheme: index % 2 ? 'dark' : 'light' });
      await manual.getByRole('navigation').getByRole('link', { name }).click();
      await manual.screenshot({ path: join(process.env.SCREENSHOTS, `manual-${index}.png`), fullPage: true });
    }

  await test.step('Esc only closes it, and Shift+Esc in it stops all', async () => {
    await press(app, 'Escape');
    await expect.poll(windows).toBe(1);
    await expect(valve).toBeChecked();
    await openManual(app);
    await press(app, 'Escape', 'shift');
    await expect(valve).not.toBeChecked();
  });

  await test.step("closing the app's window quits, though the manual is open", async () => {
    await app.inWindow((window) => void setImmediate(() => window.close()));
    expect(await app.exited).toBe(0);
  });
});
