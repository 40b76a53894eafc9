import { join } from 'node:path';
import { demoWellCentreMm, demoWellVolts } from '../../../main/simulator/demo-plate';
import { parseWell } from '../../../shared/plate/wells';
import { WizardPage } from '../scan/wizard-page';
import { expect } from '../support/app';
import { test } from '../support/served';
import { DevicesPage } from './devices-page';

test('from the first start to the CSV of a 96-well plate', async ({ launch, served, tempDir }) => {
  test.slow();
  const { world, config } = served;
  const [modulePort, stagePort] = config.lines.map(({ endpoint }) => endpoint);
  const first = await launch();

  await test.step('find the devices and name their channels', async () => {
    const devices = new DevicesPage(first);
    await first.page.getByRole('button', { name: 'Find my devices' }).click();
    // A look at Scan that comes too early must not leave the set-up without a channel for good.
    await first.goTo('Scan');
    await expect(first.page.getByText('Reads no channel yet')).toBeVisible();
    await first.goTo('Devices');
    for (const port of [modulePort, stagePort]) await devices.choosePort(port);
    await first.check('devices-empty');
    await devices.press('Find devices');
    await expect(devices.search(modulePort)).toContainText('I-7024 at address 5', { timeout: 90_000 });
    await first.check('devices-found');
    for (const port of [modulePort, stagePort]) await devices.addFound(port);
    await devices.nameChannels('I-7017 at address 1', { 'Input 0': 'photodiode', 'Input 2': 'pressure' });
    await devices.nameChannels('I-7060 at address 2', { 'Relay 3': 'valve' });
    await first.check('devices-named');
    await first.goTo('Scan');
    await expect(first.page.getByText('Reads photodiode')).toBeVisible();
    await first.close();
  });

  const app = await launch({ dataDir: first.dataDir });
  const { page } = app;
  const wizard = new WizardPage(app);

  await test.step('the bench reopens; watch a voltage follow a relay', async () => {
    await app.goTo('Live');
    const pressure = page.getByRole('group', { name: 'pressure', exact: true });
    await expect(pressure).toContainText(/0(\.00\d)? V/);
    await page.getByRole('switch', { name: 'valve' }).click();
    await expect(page.getByRole('switch', { name: 'valve' })).toBeChecked();
    expect(served.valveIsOpen()).toBe(true);
    await expect(pressure).toContainText(/[1-5]\.\d+ V/);
    await page.getByRole('button', { name: 'Stop all' }).click();
    await expect.poll(served.valveIsOpen).toBe(false);
  });

  await test.step('jog to A1 and record it', async () => {
    await app.goTo('Scan');
    await wizard.next();
    await wizard.home();
    const [xMm, yMm] = demoWellCentreMm(0, 0);
    for (const [axis, steps] of [
      ['x', Math.round(xMm)],
      ['y', Math.round(yMm)],
    ] as const) {
      for (let step = 1; step <= steps; step++) {
        await wizard.button(`Jog ${axis} plus`).click();
        await expect
          .poll(() => world.ascii[axis].physicalAt(world.clock.nowMs()), { intervals: [20] })
          .toBeCloseTo(step, 2);
      }
      await expect(page.getByLabel(`Position of ${axis}`, { exact: true })).toHaveText(`${steps}.0000 mm`);
    }
    await wizard.recordWell('A1');
  });

  await test.step('scan and export', async () => {
    await wizard.goToStep('Acquisition');
    await page.getByLabel("Disable the modules' other channels").check();
    await wizard.start();
    await wizard.untilComplete(240_000);
    await app.check('story-scanned');
    const rows = await wizard.exportCsv(join(tempDir, 'plate.csv'));

    expect(new Set(rows.map(({ well }) => well)).size).toBe(96);
    expect(rows.slice(10, 14).map(({ well }) => well)).toEqual(['A11', 'A12', 'B12', 'B11']);
    expect(rows).toHaveLength(96);
    for (const { well, x_mm, y_mm, 'photodiode (V)': volts } of rows) {
      const { row, column } = parseWell(well);
      expect(Number(volts), well).toBeCloseTo(demoWellVolts(row, column), 2);
      expect([Number(x_mm), Number(y_mm)], well).toEqual([
        expect.closeTo(15 + 9 * column, 2),
        expect.closeTo(11 + 9 * row, 2),
      ]);
    }
  });
});
