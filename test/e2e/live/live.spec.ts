import { join } from 'node:path';
import { RunStore } from '../../../main/runs/store';
import { expect } from '../support/app';
import { test } from '../support/served';

test('watching, switching and recording, with an alarm that closes the valve', async ({
  served,
  launch,
  tempDir,
}) => {
  const { world } = served;
  world.voltages.setSource(3, () => 1.234);
  served.setAlarm('pressure', { high: 60, hysteresis: 30, set: { output: 'valve', value: false } });
  const app = await launch({ benchFile: served.benchFile });
  const { page } = app;
  const group = (name: string) => page.getByRole('group', { name, exact: true });
  const valve = page.getByRole('switch', { name: 'valve' });
  const chart = page.getByRole('figure');
  await app.goTo('Live');

  await test.step('readouts and lamps show what the modules report', async () => {
    await expect(group('gauge 1')).toContainText('1.234 V');
    await expect(group('gauge 1').getByRole('definition')).toHaveText(['1.234', '1.234', '1.234']);
    await expect(group('door')).toContainText('On');
    world.digitalInputs.setInput(0, false);
    await expect(group('door')).toContainText('Off');
    for (const unit of ['V', 'kPa', '°C']) await expect(chart.getByText(unit, { exact: true })).toBeVisible();
  });

  await test.step('an analog output takes a decimal comma, and refuses what is out of range', async () => {
    const field = page.getByRole('textbox', { name: 'New value for setpoint' });
    await field.pressSequentially('25');
    await expect(group('Output setpoint')).toContainText('At most 10 V');
    await expect(page.getByRole('button', { name: 'Set setpoint' })).toBeDisabled();
    await field.press('Enter');
    expect(world.analogOutput.output(0)).toBe(0);
    await field.fill('2,5');
    await field.press('Enter');
    await expect(group('Output setpoint').getByRole('status')).toHaveText('2.5 V');
    expect(world.analogOutput.output(0)).toBeCloseTo(2.5);
  });

  await test.step('the alarm closes the valve, and the run records it', async () => {
    const switched: boolean[] = [];
    world.relays.outputChanged.on(({ value }) => switched.push(value));
    await page.getByRole('button', { name: 'Record', exact: true }).click();
    await page.getByRole('textbox', { name: 'Note' }).fill('Added buffer');
    await page.getByRole('button', { name: 'Add note' }).click();
    await valve.click();
    await expect(page.getByRole('alert')).toContainText(
      /"pressure" is [\d.]+ kPa, above its limit of 60 kPa/,
    );
    await expect.poll(() => switched).toEqual([true, false]);
    await expect(valve).not.toBeChecked();
    await app.check('live');
    await page.getByRole('button', { name: 'Dismiss' }).click();
    await page.getByRole('button', { name: 'Stop recording' }).click();
    await expect(page.getByRole('button', { name: 'Open run 1' })).toBeVisible();
    const store = new RunStore(app.dataDir);
    const events = [...store.events(store.get(1))].map(({ kind, text }) => `${kind}: ${text}`);
    store.close();
    expect(events).toEqual(
      expect.arrayContaining(['note: Added buffer', expect.stringMatching(/^alarm: "pressure" is/)]),
    );
  });

  await test.step('an alarm is set from its readout, drawn, and holds its output', async () => {
    const setLimit = async (volts: string) => {
      await page.getByRole('button', { name: 'Alarm for gauge 1' }).click();
      await page.getByLabel('Trip above').fill(volts);
      await page.getByLabel('When it trips, set').selectOption('lamp');
      await page.getByLabel('Set it to').selectOption('Off');
      await page.getByRole('button', { name: 'Save', exact: true }).click();
      await expect(chart.getByText(`gauge 1: alarm above ${volts} V`)).toBeVisible();
    };
    await setLimit('1');
    await expect(group('gauge 1')).toContainText('Too high');
    await expect(group('Output lamp')).toContainText('Held by an alarm');
    const covers = async () => {
      const notice = await page.getByRole('alert').boundingBox();
      const legend = await group('Traces to show').boundingBox();
      return notice.y + notice.height > legend.y && notice.x < legend.x + legend.width;
    };
    await expect.poll(covers).toBe(false);
    if (process.env.SCREENSHOTS) await app.check('live-held');
    // A window that loads later does not know when it tripped.
    await expect(page.getByRole('alert')).toContainText(/^Alarm at \d\d:/);
    // It shows every alarm that is still tripped, and the pressure takes a while to fall.
    await expect(group('pressure')).not.toContainText('Too high');
    await page.reload();
    await expect(page.getByRole('alert')).toContainText(/^Alarm"gauge 1"/);
    await page.getByRole('button', { name: 'Dismiss' }).click();
    await setLimit('4');
    await expect(group('Output lamp')).not.toContainText('Held');
  });

  await test.step('each unit gets a lane, and an axis a fixed range', async () => {
    const axis = (unit: string) => chart.locator(`[data-axis="${unit}"]`);
    await page.getByRole('button', { name: 'Axes' }).click();
    await page.getByLabel('One lane for each unit').check();
    await page.getByLabel('kPa from').fill('0');
    await page.getByLabel('kPa to').fill('300');
    await expect(axis('kPa')).toHaveText(/^0\d*300kPa$/);
    const [upper, lower] = [await axis('V').boundingBox(), await axis('kPa').boundingBox()];
    expect(upper.y + upper.height).toBeLessThanOrEqual(lower.y);
    await app.check('live-lanes');
    await page.getByRole('button', { name: 'Axes (fixed)' }).click();
  });

  await test.step('the chart has a cursor, zooms, and saves as a picture', async () => {
    await page.getByText('10 s', { exact: true }).click();
    await page.getByRole('button', { name: 'Pause' }).click();
    const { x, y, width, height } = await chart.locator('canvas').boundingBox();
    await page.mouse.move(x + width * 0.8, y + height / 2, { steps: 3 });
    await expect(page.getByRole('status', { name: 'Readings at the cursor' })).toContainText(
      /gauge 1\s*1\.234 V/,
    );
    await page.mouse.down();
    await page.mouse.move(x + width * 0.95, y + height / 2, { steps: 5 });
    await page.mouse.up();
    await expect(chart.getByText(/^\d\d:\d\d:\d\d\.\d$/).nth(2)).toBeVisible();
    const path = join(tempDir, 'chart.png');
    await app.answerNextDialog(path);
    await page.getByRole('button', { name: 'Save PNG' }).click();
    await expect(page.getByText(`Saved ${path}`)).toBeVisible();
    // The trace of "gauge 1" is green, and must run from one side of the plot to the other.
    const greenAt = await app.inMain(({ nativeImage }, path) => {
      const picture = nativeImage.createFromPath(path);
      const [pixels, across] = [
        new Uint32Array(new Uint8Array(picture.toBitmap()).buffer),
        picture.getSize().width,
      ];
      return [...pixels.keys()]
        .filter((index) => pixels[index] === 0xff009e73)
        .map((index) => index % across);
    }, path);
    const left = x - (await chart.boundingBox()).x;
    expect(Math.abs(Math.min(...greenAt) - left)).toBeLessThan(10);
    expect(Math.abs(Math.max(...greenAt) - left - width)).toBeLessThan(10);
    await page.getByRole('button', { name: 'Back to live' }).click();
  });

  await test.step('Shift+Esc stops all, even from a text box', async () => {
    await page.getByRole('switch', { name: 'lamp', exact: true }).click();
    await expect(page.getByRole('switch', { name: 'lamp', exact: true })).toBeChecked();
    await page.getByRole('textbox', { name: 'Note' }).press('Shift+Escape');
    await expect(page.getByRole('switch', { name: 'lamp', exact: true })).not.toBeChecked();
    await expect.poll(() => [world.relays.output(0), world.analogOutput.output(0)]).toEqual([false, 0]);
  });

  await test.step('dead modules look dead, and a switch that failed stays where it was', async () => {
    world.voltages.powerOff();
    world.relays.powerOff();
    await expect(group('gauge 1').getByRole('status')).toHaveText('—');
    await expect(group('Output valve')).toContainText('Unknown');
    await valve.click();
    await expect(group('Output valve').getByRole('alert')).toBeVisible();
    await expect(valve).not.toBeChecked();
    await app.check('live-faults');
  });

  await test.step('Stop all lists what it did not reach, and gives the cause once', async () => {
    await page.getByRole('button', { name: 'Stop all' }).click();
    const notice = page.getByRole('alert').filter({ hasText: 'Stop all did not reach everything' });
    await expect(notice).toContainText('"valve" could not be set to its safe state.');
    expect((await notice.innerText()).match(/does not answer|Stopped\./g)).toEqual(['does not answer']);
    if (process.env.SCREENSHOTS) await app.check('live-not-reached');
  });

  await test.step('a reading looks old when no newer one comes', async () => {
    await app.inMain(({ ipcMain }) => {
      ipcMain.removeHandler('live.state');
      ipcMain.handle('live.state', () => new Promise(() => undefined));
    });
    await expect(group('temperature')).toContainText(/Old: read \d+ s ago/);
    await expect(group('door')).toContainText('Unknown');
  });

  await test.step('a fixed range stays with its bench', async () => {
    await expect(page.getByRole('button', { name: 'Axes (fixed)' })).toBeVisible();
    await app.clickMenu('File', 'Open the demo bench');
    await expect(page.getByRole('button', { name: 'Axes', exact: true })).toBeVisible();
  });
});
