import type { Page } from '@playwright/test';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { systemClock } from '../../../main/clock';
import { serveTcp } from '../../../main/simulator/serve-tcp';
import { SimulatedWire } from '../../../main/simulator/wire';
import { SimulatedAsciiChain } from '../../../main/simulator/zaber-ascii/chain';
import { linearStage } from '../../../main/simulator/zaber-ascii/models';
// By its path, since Playwright would follow tsconfig.json to the package's types.
import { compress } from '../../../node_modules/lzma1/lib/index.js';
import { LISTED, writeDeviceDatabase } from '../../unit/zaber/database-file';
import { expect } from '../support/app';
import { test } from '../support/served';
import { plugGamepad } from './fake-gamepad';

function motionPage(page: Page) {
  const panel = page.getByRole('region', { name: 'One axis' });
  const dialog = (name: string | RegExp) => page.getByRole('dialog', { name });
  const press = (name: string, within = page.locator('body')) =>
    within.getByRole('button', { name, exact: true }).click();
  return {
    panel,
    dialog,
    press,
    position: (axis: string) => page.getByLabel(`Position of ${axis}`, { exact: true }),
    readout: (axis: string) =>
      page.getByRole('group', { name: 'Jog pad' }).getByRole('group', { name: `Axis ${axis}` }),
    choose: (axis: string) => panel.getByRole('combobox', { name: 'Axis' }).selectOption(axis),
    async enter(label: string, text: string) {
      await page.getByRole('textbox', { name: label, exact: true }).fill(text);
      await page.keyboard.press('Enter');
    },
    async agree(title: string | RegExp, answer: string) {
      await press(answer, dialog(title));
      await expect(dialog(title)).toBeHidden();
    },
    async dismiss(words: string) {
      const notice = page.locator('.mantine-Notification-root', { hasText: words });
      await notice.getByRole('button', { name: 'Dismiss' }).click();
    },
  };
}

test('a technician homes, moves, limits and sets up the axes', async ({ served, launch }) => {
  const { ascii, binary } = served.world;
  const app = await launch({ benchFile: served.benchFile });
  const { page } = app;
  const { panel, dialog, press, position, readout, choose, enter, agree, dismiss } = motionPage(page);
  const saved = () => JSON.parse(readFileSync(served.benchFile, 'utf8'));
  const restsAt = async (axis: string, text: string) => {
    await expect(position(axis)).toHaveText(text);
    await expect(readout(axis)).not.toContainText('Moving');
  };

  await app.goTo('Motion');
  await test.step('home, asking first', async () => {
    await expect(readout('x')).toContainText('Not homed');
    await expect(page.getByRole('button', { name: 'Jog x plus' })).toBeDisabled();
    await app.check('motion-unhomed');
    await press('Home all');
    await agree(/^Home/, 'Cancel');
    expect(ascii.stage.heard).not.toContain('home');
    await press('Home all');
    await agree(/^Home/, 'Home');
    await restsAt('polariser', '0.0000 °');
    await restsAt('slider', '0.0000 mm');
    await expect(page.getByRole('button', { name: 'Jog x plus' })).toBeEnabled();
  });

  await test.step('step, go to, move by, and follow the knob', async () => {
    await press('Jog x plus');
    await page.keyboard.press('ArrowRight');
    await page.keyboard.press('Shift+ArrowDown');
    await restsAt('x', '2.0000 mm');
    await restsAt('y', '0.1000 mm');
    await enter('Position for x', '1,000');
    await expect(panel).toContainText('Write 1000 or 1');
    await enter('Position for x', '40,5');
    await restsAt('x', '40.5000 mm');
    await enter('Distance for x', '-0.5');
    await restsAt('x', '40.0000 mm');
    expect(ascii.x.physicalAt()).toBeCloseTo(40, 5);
    ascii.y.nudge(29.9);
    await restsAt('y', '30.0000 mm');
  });

  await test.step('named positions, by button and by gamepad', async () => {
    await press('Save this position');
    await enter('Name', '<b>Load</b>');
    await expect(dialog('Save this position')).toBeHidden();
    expect(saved().positions[0].axes.map((entry) => entry.position)).toEqual([40, 30, 0]);
    const map = page.getByRole('img', { name: 'Map of x and y' }).locator('[data-pickable]');
    await map.click();
    await page.getByRole('button', { name: /^Go to 6\d/ }).click();
    await expect(position('x')).toHaveText(/^6[45]\.\d000 mm/);
    await expect(position('y')).toHaveText(/^(49|50)\.\d000 mm/);
    await expect(page.getByRole('group', { name: 'Jog pad' })).not.toContainText('Moving');
    const pad = await plugGamepad(page);
    await pad.pressRecord();
    await expect(page.getByRole('group', { name: 'Position 1' })).toBeVisible();
    await press('Undo', page.locator('.mantine-Notification-root', { hasText: 'Position 1' }));
    await expect(page.getByRole('group', { name: 'Position 1' })).toBeHidden();
    await pad.pressRecord();
    await press('Rename Position 1');
    await enter('Name', 'Middle');
    await press('Go to <b>Load</b>');
    await restsAt('x', '40.0000 mm');
    expect(saved().positions.map(({ name }) => name)).toEqual(['<b>Load</b>', 'Middle']);
  });

  await test.step('a zoomed window keeps the jog arrows beside the signal, and the map at its size', async () => {
    const map = page.getByRole('img', { name: 'Map of x and y' }).locator('[data-pickable]');
    // What a maximised window leaves for the page on a 1920 × 1080 and on a 1366 × 768 screen.
    for (const [width, height, zoom] of [
      [1920, 970, 1.25],
      [1920, 970, 1.5],
      [1366, 660, 1.25],
      [1366, 660, 1.5],
      [1366, 768, 1],
    ]) {
      await app.inMain(
        ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setContentSize(...size),
        [width, height],
      );
      await app.inMain(
        ({ BrowserWindow }, factor) => BrowserWindow.getAllWindows()[0].webContents.setZoomFactor(factor),
        zoom,
      );
      await expect.poll(() => page.evaluate('innerWidth')).toBeCloseTo(width / zoom, -1);
      for (const name of ['Jog x plus', 'Jog y plus', 'Jog focus plus'])
        await expect(page.getByRole('button', { name })).toBeInViewport({ ratio: 0.99 });
      await expect(page.getByRole('group', { name: 'Under the objective' })).toBeInViewport({ ratio: 0.99 });
      await expect.poll(async () => (await map.boundingBox()).height).toBeGreaterThan(95);
      for (const name of ['Step size…', 'Go to Middle', 'Home all']) {
        await page.getByRole('button', { name }).scrollIntoViewIfNeeded();
        await expect(page.getByRole('button', { name })).toBeInViewport({ ratio: 0.99 });
      }
      await page.getByRole('group', { name: 'Under the objective' }).scrollIntoViewIfNeeded();
    }
  });

  await test.step('soft limits, constant speed and flip', async () => {
    await page.getByRole('textbox', { name: 'Lower limit (mm)' }).fill('10');
    await enter('Upper limit (mm)', '90');
    await expect(panel).toContainText('10 mm to 90 mm');
    await enter('Position for x', '95');
    await dismiss('"x" cannot go to 95 mm: its soft limits are 10 mm to 90 mm');
    await enter('Constant speed for x', '1');
    await expect(readout('x')).toContainText('Moving');
    await press('Stop', panel);
    await expect(readout('x')).not.toContainText('Moving');
    await enter('Constant speed for x', '200');
    await restsAt('x', '90.0000 mm');
    await expect(readout('x')).toContainText('Soft limit');
    await panel.getByRole('switch', { name: /Flip/ }).click();
    await expect(panel.getByRole('switch', { name: /Flip/ })).toBeChecked();
    await page.keyboard.press('ArrowRight');
    await restsAt('x', '89.0000 mm');
    expect(saved().axes[0]).toMatchObject({ limitsMm: [10, 90], flip: true });
    await app.check('motion');
    await press('Delete Middle');
    await agree(/^Delete/, 'Delete');
    await expect.poll(() => saved().positions.length).toBe(1);
  });

  await test.step('park', async () => {
    await press('Park', panel);
    await agree('Park x?', 'Park');
    await expect(readout('x')).toContainText('Parked');
    expect(ascii.x.parked).toBe(true);
    await press('Unpark', panel);
    await expect(readout('x')).not.toContainText('Parked');
  });

  await test.step('stored positions and settings of a Binary stage', async () => {
    await choose('polariser');
    await enter('Position for polariser', '15');
    await restsAt('polariser', '15.0000 °');
    await press('Stored…');
    const slot = (number: number) => page.getByRole('group', { name: `Slot ${number}`, exact: true });
    await press('Store here', slot(3));
    await expect(slot(3)).toContainText('15°');
    await app.check('motion-stored');
    await press('Go', slot(1));
    await expect.poll(() => binary.rotary.stage.physicalAt()).toBeCloseTo(0, 4);
    await agree(/^Stored positions/, 'Close');

    await press('Settings…');
    const sheet = dialog('Settings of polariser');
    await enter('Speed', '30');
    await expect(sheet.getByRole('row', { name: /^Speed/ })).toContainText(/(29\.99|30)[\d.]* °\/s/);
    await app.check('motion-settings');
    let rows = 0;
    for (const tab of await sheet.getByRole('tab').all()) {
      await tab.click();
      await expect(sheet.getByRole('table', { name: await tab.innerText() })).toBeVisible();
      rows += await sheet.getByRole('row').count();
    }
    expect(rows).toBe(28);
    await press('Restore defaults…', sheet);
    await agree(/^Restore defaults/, 'Restore defaults');
    await sheet.getByRole('tab', { name: 'Motion' }).click();
    await expect(sheet.getByRole('row', { name: /^Speed/ })).toContainText(/(59\.9|60)[\d.]* °\/s/);
    await agree(/^Settings of/, 'Close');
  });

  await test.step('a stall and a dead stage are explained', async () => {
    await choose('focus');
    await enter('Constant speed for focus', '1');
    await expect.poll(() => ascii.focus.isMoving).toBe(true);
    ascii.focus.stall();
    await expect(panel).toContainText(/stalled/i);
    await expect(readout('focus')).toContainText('Warning');
    ascii.focusDevice.silent = true;
    await expect(readout('focus')).toContainText('No answer');
    await expect(position('focus')).toHaveCSS('text-decoration-line', 'line-through');
    await app.check('motion-failed');
  });
});

test('unknown stages get a step size, and a chain is renumbered, reset and switched', async ({
  launch,
  tempDir,
}) => {
  const wire = new SimulatedWire('chain', systemClock, 115200);
  const specs = [9, 5, 7].map((address) => linearStage({ address, deviceId: 59_990 + address }));
  const stages = new SimulatedAsciiChain(
    wire,
    specs.map((spec) => ({ ...spec, axes: [{ ...spec.axes[0], startsAt: 0.1 }] })),
  ).devices;
  const served = await serveTcp(wire);
  const benchFile = join(tempDir, 'bench.json');
  const lines = [{ name: 'chain', endpoint: served.endpoint, protocol: 'zaber-ascii' }];
  const axes = ['sheet', 'measured', 'listed'].map((name, at) => ({
    name,
    line: 'chain',
    address: specs[at].address,
  }));
  writeFileSync(benchFile, JSON.stringify({ format: 'benchline-bench', version: 1, lines, axes }));
  const saved = () => JSON.parse(readFileSync(benchFile, 'utf8'));
  const app = await launch({ benchFile });
  const { page } = app;
  const { panel, dialog, press, position, readout, choose, enter, agree, dismiss } = motionPage(page);

  try {
    await app.goTo('Motion');
    await expect(position('sheet')).toContainText('microsteps');
    await press('Set its step size');
    await page.getByRole('textbox', { name: 'Microstep size' }).fill('0,047625');
    await expect(dialog(/^Step size/)).toContainText('That makes the travel 101.6 mm');
    await app.check('motion-step-size');
    await agree(/^Step size/, 'Use this step size');
    await expect(position('sheet')).toContainText(' mm');

    await choose('measured');
    await press('Set its step size');
    await page.getByRole('tab', { name: 'Move and measure' }).click();
    await press('Home', dialog(/^Step size/));
    await agree(/^Home/, 'Home');
    await page.getByRole('textbox', { name: 'Test distance' }).fill('64000');
    await press('Move by', dialog(/^Step size/));
    await expect(dialog(/^Step size/)).toContainText('1000.0 motor steps');
    await page
      .getByRole('textbox', { name: 'Measured distance' })
      .fill(stages[1].axes[0].physicalAt().toFixed(3));
    await app.check('motion-measure');
    await agree(/^Step size/, 'Use this step size');
    await expect(position('measured')).toHaveText('3.0480 mm');

    const table = join(tempDir, 'stages.tsv');
    writeFileSync(table, 'id\tmodel\tfull step\tunit\n59997\tWorkshop slide\t3.048\tum\n');
    await app.answerNextDialog(table);
    await press('Advanced');
    await page.getByRole('menuitem', { name: /from a file/ }).click();
    await expect(position('listed')).toContainText(' mm');
    await choose('listed');
    await expect(panel).toContainText('Workshop slide');

    const product = { id: 59_999, model: 'X-NEW100A', size: { unit: 'mm', perFullStep: 0.003048 } };
    const download = join(tempDir, 'devices-public-v2.sqlite.lzma');
    writeFileSync(download, compress(readFileSync(writeDeviceDatabase(tempDir, [...LISTED, product]))));
    await app.answerNextDialog(download);
    await press('Advanced');
    await page.getByRole('menuitem', { name: /from a file/ }).click();
    await dismiss('Added 1 product to this bench: X-NEW100A');
    expect(saved().products).toContainEqual(product);

    await press('Advanced');
    await page.getByRole('menuitem', { name: /Renumber/ }).click();
    await agree(/^Renumber/, 'Renumber');
    await dismiss('numbered 1 to 3');
    expect(saved().axes.map(({ address }) => address)).toEqual([1, 2, 3]);
    await choose('measured');
    await enter('Position for measured', '1');
    await expect(position('measured')).toHaveText('1.0000 mm');
    expect(stages[1].axes[0].physicalAt()).toBeCloseTo(1, 3);

    await press('Settings…');
    await expect(page.getByRole('row', { name: /^Anti-backlash/ })).toContainText('Not on this device');
    await press('Reset device…');
    await agree(/^Reset device/, 'Reset device');
    await expect(page.getByRole('button', { name: 'Reset device…' })).toBeEnabled();
    await agree(/^Settings of/, 'Close');
    await expect(readout('measured')).toContainText('Not homed');

    await press('Advanced');
    await page.getByRole('menuitem', { name: /Switch to Zaber Binary/ }).click();
    await agree(/^Switch/, 'Switch');
    await dismiss('now speaks Zaber Binary');
    expect(saved().lines[0]).toMatchObject({ protocol: 'zaber-binary', baud: 9600 });
  } finally {
    await app.close();
    await served.close();
  }
});
