import { join } from 'node:path';
import { expect, test, type App } from '../support/app';

async function openManual(app: App) {
  const [manual] = await Promise.all([app.electron.waitForEvent('window'), app.clickMenu('Help', 'Manual')]);
  await manual.waitForLoadState();
  return manual;
}

/** As the system sends it. Playwright's own keys go straight to the page, past the main process. */
const pressEscape = (app: App, modifiers: 'shift'[]) =>
  app.inMain(({ BrowserWindow }, modifiers) => {
    const { webContents } = BrowserWindow.getAllWindows().find(({ title }) => title === 'Benchline manual');
    webContents.sendInputEvent({ type: 'keyDown', keyCode: 'Escape', modifiers });
  }, modifiers);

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
    await pressEscape(app, []);
    await expect.poll(windows).toBe(1);
    await expect(valve).toBeChecked();
    await openManual(app);
    await pressEscape(app, ['shift']);
    await expect(valve).not.toBeChecked();
  });

  await test.step("closing the app's window quits, though the manual is open", async () => {
    await app.inWindow((window) => void setImmediate(() => window.close()));
    expect(await app.exited).toBe(0);
  });
});
