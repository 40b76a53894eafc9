import { join } from 'node:path';
import { systemClock } from '../../../main/clock';
import { SimulatedDconLine } from '../../../main/simulator/dcon/line';
import { serveTcp } from '../../../main/simulator/serve-tcp';
import { SimulatedWire } from '../../../main/simulator/wire';
import { SimulatedAsciiChain } from '../../../main/simulator/zaber-ascii/chain';
import { focusStage, lampController, unlistedXyStage } from '../../../main/simulator/zaber-ascii/models';
import { parseWell } from '../../../shared/plate/wells';
import { DevicesPage } from '../devices/devices-page';
import { WizardPage } from '../scan/wizard-page';
import { test as base, expect } from '../support/app';

const PITCH_MM = 26.01;
/** Tells where the stage really is, so a wrong step or a swapped axis shows in the readings. */
const voltsAt = (xMm: number, yMm: number) => (xMm + 2 * yMm) / 30;

/** As it comes from the factory, every device at number 1, with a detector on an RS-485 module. */
async function serveNewBench() {
  const stageWire = new SimulatedWire('chain', systemClock, 115200);
  const specs = [unlistedXyStage, focusStage, lampController].map((spec, at) =>
    spec({ serialNumber: at + 1 }),
  );
  const { devices } = new SimulatedAsciiChain(stageWire, specs);
  const [y, x] = devices[0].axes;
  const moduleWire = new SimulatedWire('modules', systemClock, 9600);
  new SimulatedDconLine(moduleWire)
    .analogInput('7017', { address: 1, range: 0x08 })
    .setSource(0, (atMs) => voltsAt(x.physicalAt(atMs), y.physicalAt(atMs)));
  return { devices, x, y, stages: await serveTcp(stageWire), modules: await serveTcp(moduleWire) };
}

const test = base.extend<{ fresh: Awaited<ReturnType<typeof serveNewBench>> }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async fresh({}, use) {
    const fresh = await serveNewBench();
    await use(fresh);
    await Promise.all([fresh.stages.close(), fresh.modules.close()]);
  },
});

test('a factory-fresh chain goes from Find devices to a plate scan in mm, by clicking', async ({
  fresh,
  launch,
  tempDir,
}) => {
  test.slow();
  const [stagePort, modulePort] = [fresh.stages.endpoint, fresh.modules.endpoint];
  const app = await launch();
  const { page } = app;
  const devices = new DevicesPage(app);
  const wizard = new WizardPage(app);
  const { dialog } = devices;

  await test.step('the search offers to renumber, and then says what each device is', async () => {
    await page.getByRole('button', { name: 'Find my devices' }).click();
    for (const port of [stagePort, modulePort]) await devices.choosePort(port);
    await devices.press('Find devices');
    await expect(devices.search(stagePort)).toContainText('has the number 1');
    await devices.addFound(modulePort);
    await app.check('new-chain-conflict');
    await devices.press('Renumber', devices.search(stagePort));
    await devices.press('Renumber', dialog);
    await expect(devices.search(stagePort)).toContainText('Left out: 4 lamp channels');
    expect(fresh.devices.map(({ address }) => address)).toEqual([1, 2, 3]);
    await app.check('new-chain-found');
  });

  await test.step('the label is asked for, and a wrong one is caught by the travel', async () => {
    await devices.press('Add to bench', devices.search(stagePort));
    await dialog.getByLabel('Family on the label').selectOption('ASR');
    await dialog.getByLabel('Its name begins with').selectOption('ASR205B205B');
    await expect(dialog).toContainText('this device would travel 100 × 120 mm');
    await expect(dialog.getByRole('button', { name: 'Add to bench' })).toBeDisabled();
    await dialog.getByLabel('Its name begins with').selectOption('ASR100B120B');
    await expect(dialog).toContainText('That fits');
    await app.check('new-chain-label');
    await devices.press('Add to bench', dialog);
    await expect(devices.search(stagePort)).toBeHidden();
    await expect(page.getByRole('row', { name: /^x / })).toContainText('ASR100B120B');
    // The user gave that name. The stage reports only a number.
    await expect(page.getByRole('row', { name: /^x / })).not.toContainText('reports ASR100B120B');
  });

  await test.step('name the focus and the detector', async () => {
    await devices.press('Name axes');
    await expect(dialog.getByRole('combobox')).toHaveCount(3);
    await dialog.getByLabel('Role of X-LSM025A').selectOption('focus');
    await devices.fill({ 'Name of X-LSM025A': 'focus' });
    await devices.save();
    await devices.nameChannels('I-7017 at address 1', { 'Input 0': 'detector' });
    await app.check('new-chain-named');
  });

  await test.step('record A1 and scan', async () => {
    await app.goTo('Scan');
    await page.getByRole('combobox').first().selectOption('corning-12');
    await wizard.next();
    await wizard.home();
    await page
      .getByRole('group', { name: 'Step of x and y' })
      .getByRole('button', { name: '10 mm', exact: true })
      .click();
    for (const axis of ['x', 'x', 'y']) await wizard.button(`Jog ${axis} plus`).click();
    for (const [axis, text] of [
      ['x', '20.0000 mm'],
      ['y', '10.0000 mm'],
    ])
      await expect(page.getByLabel(`Position of ${axis}`, { exact: true })).toHaveText(text);
    await expect(page.getByRole('group', { name: 'Jog pad' })).not.toContainText('Moving');
    await wizard.recordWell('A1');
    await wizard.start();
    await wizard.untilComplete();
    const rows = await wizard.exportCsv(join(tempDir, 'plate.csv'));

    expect(new Set(rows.map(({ well }) => well)).size).toBe(12);
    for (const { well, x_mm, y_mm, 'detector (V)': volts } of rows) {
      const { row, column } = parseWell(well);
      const place = [20 + PITCH_MM * column, 10 + PITCH_MM * row] as const;
      expect([x_mm, y_mm, volts].map(Number), well).toEqual(
        [...place, voltsAt(...place)].map((value) => expect.closeTo(value, 2)),
      );
    }
  });

  await test.step('a driver that has switched off is enabled by its button', async () => {
    const [focus] = fresh.devices[1].axes;
    await app.goTo('Motion');
    focus.halt('FO');
    await expect(page.getByRole('region', { name: 'One axis' })).toContainText(
      'focus: The motor driver is switched off',
    );
    await app.check('new-chain-driver-off');
    await devices.press('Enable the driver');
    await devices.press('Enable the driver', dialog);
    await expect(page.getByRole('button', { name: 'Enable the driver' })).toHaveCount(0);
    expect(focus.flags.has('FO')).toBe(false);
  });
});
