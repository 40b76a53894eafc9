import { expect } from '../support/app';
import { test } from '../support/served';

test('ordinary habits do no harm', async ({ served, launch }) => {
  const app = await launch({ benchFile: served.benchFile });
  const { page } = app;
  const { x } = served.world.ascii;
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const valve = page.getByRole('switch', { name: 'valve' });
  const note = page.getByRole('textbox', { name: 'Note' });
  const notices = page.locator('.mantine-Notification-root');
  const call = (script: string) => page.evaluate(`benchline.calls.${script}`);

  /** As the system delivers it: Playwright's own keys pass main by. */
  const pressEscape = (...modifiers: string[]) =>
    app.inMain(({ BrowserWindow }, modifiers) => {
      for (const type of ['keyDown', 'keyUp'])
        BrowserWindow.getAllWindows()[0].webContents.sendInputEvent({ type, keyCode: 'Escape', modifiers });
    }, modifiers);

  const openValve = async () => {
    await call('live.setOutput({ name: "valve", value: true })');
    expect(served.valveIsOpen()).toBe(true);
  };

  await app.goTo('Live');

  await test.step('a double click counts once', async () => {
    await valve.dblclick({ delay: 100 });
    await button('Recording options').dblclick();
    await expect(page.getByRole('textbox', { name: 'Stop after' })).toBeVisible();
    await button('Recording options').click();

    // The second click comes once the button has changed its meaning.
    await button('Record').click();
    await button('Stop recording').hover();
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
    await expect(page.getByText(/, \d\d+ rows/)).toBeVisible();
    await expect(page.getByRole('banner')).toContainText('Recording');
    expect(served.valveIsOpen()).toBe(true);
    await button('Stop recording').click();
  });

  await test.step('1,000 is asked about', async () => {
    await button('Recording options').click();
    const minutes = page.getByRole('textbox', { name: 'Stop after' });
    await minutes.pressSequentially('1,000');
    await expect(minutes).toHaveAccessibleDescription('Write 1000 or 1');
    await app.check('ambiguous-number');
    await minutes.fill('');
  });

  await test.step('Esc closes a pop-up or a list, leaves a field, and ends a move by hand', async () => {
    await pressEscape();
    await expect(page.getByRole('textbox', { name: 'Stop after' })).toBeHidden();

    await call('motion.home({ axes: ["x"] })');
    const creep = async () => {
      await page.evaluate('void benchline.calls.motion.moveAtSpeed({ axis: "x", speedPerS: 1 })');
      await expect(page.getByRole('banner')).toContainText('moving x');
      await expect.poll(() => x.isMoving).toBe(true);
    };
    await creep();
    await note.focus();
    await pressEscape();
    await expect(note).not.toBeFocused();
    await expect.poll(() => x.isMoving).toBe(false);

    await expect(page.getByRole('banner')).not.toContainText('moving x');
    await creep();
    await button('Recording options').click();
    await page.getByRole('combobox', { name: 'Keep' }).click();
    await pressEscape();
    await expect.poll(() => x.isMoving).toBe(false);
  });

  await test.step('a double click is one step of the wizard, and two of a jog', async () => {
    await app.goTo('Scan');
    await button('Next').dblclick({ delay: 100 });
    await expect(button('Home to begin')).toBeVisible();
    await call('motion.home({ axes: ["x", "y"] })');
    const position = page.getByLabel('Position of x', { exact: true });
    await expect(position).toHaveText('0.0000 mm');
    await button('Jog x plus').dblclick({ delay: 100 });
    await expect(position).toHaveText('2.0000 mm');
  });

  await test.step('Esc closes a menu or a dialog, also on a page that is busy', async () => {
    await app.goTo('Devices');
    await page.locator('[aria-haspopup="menu"]').first().click();
    await expect(page.getByRole('menu')).toBeVisible();
    await pressEscape();
    await expect(page.getByRole('menu')).toBeHidden();

    await button('Name channels').first().click();
    await expect(page.getByRole('dialog').locator(':focus')).toBeVisible();
    await app.check('dialog');
    await page.evaluate('void setTimeout(() => { for (const end = Date.now() + 500; Date.now() < end; ); })');
    await pressEscape();
    await expect(page.getByRole('dialog')).toBeHidden();
    expect(app.log()).not.toContain('stop-all');
    expect(served.valveIsOpen()).toBe(true);
  });

  await test.step('any other Esc, and Shift+Esc anywhere, is Stop all', async () => {
    await pressEscape();
    await expect.poll(served.valveIsOpen).toBe(false);
    await app.goTo('Live');
    await openValve();
    await note.focus();
    await pressEscape('shift');
    await expect.poll(served.valveIsOpen).toBe(false);
  });

  await test.step("so is Shift+Esc in the system's file dialog, which has the key only while it is open", async () => {
    await openValve();
    await app.inMain(({ dialog, globalShortcut }) => {
      const keys = (globalThis.keys = new Map());
      globalShortcut.register = (key, press) => keys.set(key, press);
      globalShortcut.unregister = (key) => keys.delete(key);
      dialog.showOpenDialog = async () => {
        keys.get('Shift+Escape')();
        return { canceled: true };
      };
    });
    await call('bench.open()');
    await expect.poll(served.valveIsOpen).toBe(false);
    expect(await app.inMain(() => globalThis.keys.size)).toBe(0);
  });

  await test.step('a long notice shows whole', async () => {
    await app.inWindow(({ webContents }) =>
      webContents.send('app.fault', {
        code: 'device-fault',
        message: 'A valve failed. '.repeat(45),
        details: {},
      }),
    );
    const notice = notices.filter({ hasText: 'A valve failed.' });
    await expect(notice.getByText('A valve failed.')).toBeInViewport({ ratio: 0.99 });
    await notice.getByRole('button', { name: 'Dismiss' }).click();
  });

  await test.step('a fault of our own says so, and no notice covers the legend', async () => {
    await app.inMain(
      () =>
        void setImmediate(function ownBug() {
          return null.length;
        }),
    );
    const notice = page.getByRole('alert').filter({ hasText: 'This is a fault in Benchline' });
    await expect(notice.getByRole('button', { name: 'Save diagnostics…' })).toBeVisible();
    expect(app.log()).toContain('ownBug');
    await app.check('own-fault');
    await expect
      .poll(async () => {
        const legend = await page.getByRole('group', { name: 'Traces to show' }).boundingBox();
        const boxes = await Promise.all((await notices.all()).map((shown) => shown.boundingBox()));
        return boxes.some((box) => box && box.y < legend.y + legend.height && box.y + box.height > legend.y);
      })
      .toBe(false);
  });

  await test.step('so does one that a dialog shows, and the Stop all button works over the dialog', async () => {
    await openValve();
    await app.goTo('Devices');
    await button('Name channels').first().click();
    await app.inMain(({ ipcMain }) => {
      const fault = { code: 'internal', message: 'x is not a function', details: {} };
      ipcMain.removeHandler('devices.save');
      ipcMain.handle('devices.save', () => ({ fault }));
    });
    await page.getByRole('dialog').getByRole('textbox').first().fill('renamed');
    await page.getByRole('dialog').getByRole('button', { name: 'Save' }).click();
    await expect(notices.filter({ hasText: 'x is not a function' })).toContainText('Save diagnostics…');
    await page.getByRole('button', { name: 'Stop all' }).click();
    await expect.poll(served.valveIsOpen).toBe(false);
  });
});
