import { setTimeout as delay } from 'node:timers/promises';
import { expect } from '../support/app';
import { test } from '../support/served';
import { plugGamepad } from './fake-gamepad';

const SPEED_MM_PER_S = 1;

test('a jog ends in every way that a control can be lost', async ({ served, launch }) => {
  const { x, stage } = served.world.ascii;
  const app = await launch({ benchFile: served.benchFile });
  const { page } = app;
  const { keyboard, mouse } = page;
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const stops = () => stage.heard.filter((text) => text === 'stop').length;

  const chooseHolding = async () => {
    await button('Hold to move').click();
    await page
      .getByRole('group', { name: 'Speed of x and y' })
      .getByRole('button', { name: '1 mm/s' })
      .click();
    await expect(button('Jog x plus')).toBeEnabled();
  };
  /** On a busy machine a late heartbeat ends a jog, as it must. Pressing anew gives each case a moving stage. */
  const start = (press: () => Promise<unknown>, letGo: () => Promise<unknown>) =>
    expect(async () => {
      await letGo();
      await press();
      await expect.poll(() => x.isMoving, { timeout: 1000, intervals: [10] }).toBe(true);
    }).toPass({ intervals: [0] });
  const holdKey = () =>
    start(
      () => keyboard.down('ArrowRight'),
      () => keyboard.up('ArrowRight'),
    );
  const holdMouse = () =>
    start(
      () =>
        button('Jog x plus')
          .hover()
          .then(() => mouse.down()),
      () => mouse.up(),
    );
  /** The travel would last two minutes, so only a stop brings it to rest this soon. */
  const expectRest = async (meanwhile = async () => undefined) => {
    await expect.poll(() => x.isMoving, { timeout: 5000, intervals: [10] }).toBe(false);
    const restsAtMm = x.physicalAt();
    await meanwhile();
    await delay(250);
    expect(x.physicalAt()).toBe(restsAtMm);
  };
  const keyRepeats = () => keyboard.down('ArrowRight');
  const endsKeyJog = (name: string, cause: () => Promise<unknown>) =>
    test.step(name, async () => {
      await holdKey();
      await cause();
      await expectRest(keyRepeats);
      await keyboard.up('ArrowRight');
    });

  await app.goTo('Motion');
  await page.getByRole('region', { name: 'One axis' }).getByRole('button', { name: 'Home' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Home' }).click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await chooseHolding();

  await test.step('the mouse is released, or leaves the button', async () => {
    await holdMouse();
    await mouse.up();
    await expectRest();
    await holdMouse();
    await mouse.move(700, 30);
    await expectRest();
    await mouse.up();
  });

  await test.step('the key is released, on the pad and on a focused button', async () => {
    await holdKey();
    await keyboard.up('ArrowRight');
    await expectRest();
    await button('Jog x plus').focus();
    await start(
      () => keyboard.down('Space'),
      () => keyboard.up('Space'),
    );
    await keyboard.up('Space');
    await expectRest();
  });

  await test.step('the key is released before Shift', async () => {
    await keyboard.down('Shift');
    await holdKey();
    await keyboard.up('ArrowRight');
    await expectRest();
  });
  await endsKeyJog('Shift is released before the key', () => keyboard.up('Shift'));
  await endsKeyJog('Command, which swallows a key-up, is pressed', () => keyboard.press('Meta'));
  // A test display has no window manager, so each process is given the event that Alt-Tab would cause.
  await endsKeyJog('the page loses focus', () => page.evaluate(() => dispatchEvent(new Event('blur'))));
  await endsKeyJog('the window loses focus', () =>
    app.inMain(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].emit('blur')),
  );
  await endsKeyJog('Stop all', () => page.getByRole('button', { name: 'Stop all' }).click());
  await endsKeyJog('focus moves to a text box', () => page.getByLabel('Position for x').focus());
  await button('Hold to move').focus();
  await endsKeyJog('the mode changes', () => button('Step').click());
  await chooseHolding();
  await endsKeyJog('the screen changes', () => app.goTo('Devices'));
  await app.goTo('Motion');
  await chooseHolding();

  await endsKeyJog('the window hangs', async () => {
    const before = stops();
    const hang = page.evaluate(() => {
      const until = Date.now() + 1500;
      while (Date.now() < until);
      return until;
    });
    await expect.poll(stops, { intervals: [10] }).toBeGreaterThan(before);
    expect(Date.now()).toBeLessThan(await hang);
  });
  await endsKeyJog('the window reloads', () => page.reload());
  await chooseHolding();

  await test.step('the stick is centred, stopped while tilted, or unplugged', async () => {
    const pad = await plugGamepad(page);
    await pad.tilt({ x: 0.1 });
    await expectRest();
    await pad.tiltUntil({ x: 1 }, () => x.isMoving);
    await pad.release();
    await expectRest();
    await expect(page.getByText('A move was cut short')).toBeHidden();
    await pad.tiltUntil({ x: 1 }, () => x.isMoving);
    await keyboard.press('Escape');
    await expectRest(() => pad.tilt({ x: 0.9 }));
    await pad.tiltUntil({ x: 1 }, () => x.isMoving);
    await pad.unplug();
    await expectRest();
  });

  await test.step('the app is killed', async () => {
    await holdKey();
    app.electron.process().kill('SIGKILL');
    await app.exited;
    const killedAtMm = x.physicalAt();
    await expectRest();
    expect(x.physicalAt() - killedAtMm).toBeLessThan(0.5 * SPEED_MM_PER_S);
  });
});
