import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { systemClock } from '../../../main/clock';
import { SimulatedModbusLine } from '../../../main/simulator/modbus/line';
import { serveTcp } from '../../../main/simulator/serve-tcp';
import { SimulatedBalance } from '../../../main/simulator/text/balance';
import { SimulatedWire } from '../../../main/simulator/wire';
import { DevicesPage } from '../devices/devices-page';
import { test as base, expect } from '../support/app';

/** A controller that no list has, and a balance, outside the app. */
const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async rig({}, use) {
    const wires = ['rack', 'balance'].map((name) => new SimulatedWire(name, systemClock, 9600));
    const controller = new SimulatedModbusLine(wires[0], 'tcp').add({ unit: 7 });
    controller
      .store('holding', 4096, [65536 - 125])
      .store('input', 10, [0x077a, 0x429b])
      .store('coil', 3, [0]);
    const balance = new SimulatedBalance(wires[1]);
    balance.loadG = () => 12.345;
    const served = await Promise.all(wires.map((wire) => serveTcp(wire)));
    await use({ controller, balance, ports: served.map(({ endpoint }) => endpoint) });
    await Promise.all(served.map((server) => server.close()));
  },
});

test('a controller and a balance are described by clicking, and charted', async ({
  rig,
  launch,
  tempDir,
}) => {
  test.slow();
  const { controller, balance, ports } = rig;
  const app = await launch();
  const { page } = app;
  const devices = new DevicesPage(app);
  const { dialog } = devices;
  const now = dialog.getByRole('group', { name: 'Reading now' });
  const choose = (name: string, label: string) =>
    dialog.getByRole('combobox', { name, exact: true }).selectOption({ label });
  const add = async (device: string, port: string) => {
    await devices.press('Add another device');
    await choose('Device', device);
    await dialog.getByLabel('Port or network address').first().fill(port);
  };
  const oven = 'Oven at address 7';

  await test.step('describe the controller, watching each value come right', async () => {
    await page.getByRole('button', { name: 'Find my devices' }).click();
    await add('Describe another Modbus device', ports[0]);
    await devices.fill({ Address: '7' });
    await app.check('profile-add');
    await devices.press('Save', dialog);
    await devices.fill({ 'Name of the profile': 'Oven' });
    await devices.press('Add an input');
    await expect(now).toContainText('no such register');
    await devices.fill({ Label: 'Temperature', Register: '44097', 'Multiply by': '0,1', Unit: '°C' });
    await expect(dialog).toContainText('holding register 4096 on the wire');
    await expect(now).toContainText(/FF83 in hex.*-12.5 °C/);

    await devices.press('Add an input');
    await devices.fill({ Label: 'Power', Register: '10', Unit: 'W' });
    await choose('Table', 'Input register (3xxxx, function 4)');
    await expect(dialog).toContainText('Taken as the wire address, from 0. Some manuals call it 30011');
    await choose('Type', 'Float, 32 bits');
    await expect(now).toContainText('077A 429B');
    await expect(now).not.toContainText('77.51');
    await choose('Word order', 'Low word first');
    await expect(now).toContainText(/77.51\d* W/);
    await app.check('profile-modbus');

    await devices.press('Add an output');
    await devices.fill({ Label: 'Heater', Register: '00004' });
    await expect(now).toContainText('Off');
    for (let press = 0; press < 2; press++) await page.keyboard.press('Escape');
    await expect(dialog.getByRole('alert')).toHaveText('Your changes are not saved.');
    await devices.press('Keep editing');
    await devices.save();
    await devices.nameChannels(oven, { Temperature: 'oven', Heater: 'heater' });
  });

  await test.step('describe the balance, which hears no query until it is tried', async () => {
    const heard: string[] = [];
    balance.instrument.commands.on((command) => heard.push(command));
    await add('Describe another text instrument', ports[1]);
    await devices.press('Save', dialog);
    await devices.fill({ 'Name of the profile': 'Scale' });
    await app.check('profile-text-device');
    await devices.press('Add an input');
    await devices.fill({ Label: 'Mass', Query: 'T' });
    await expect(now).toContainText('Sends T');
    await devices.fill({ Query: 'SI' });
    await devices.press('Try it');
    await devices.press('12.345');
    await expect(now).toContainText(/S S +12.345 g12.345 g/);
    await app.check('profile-text');
    await devices.save();
    await page
      .getByRole('group', { name: /^Scale/ })
      .getByRole('button', { name: 'Name channels' })
      .click();
    await devices.fill({ Mass: 'mass' });
    await devices.save();
    expect([...new Set(heard)]).toEqual(['SI']);
    await expect(page.getByRole('checkbox', { name: ports[1] })).toBeDisabled();
    await expect(page.getByRole('region', { name: 'Find devices' })).toContainText('never searched');
    await app.check('profile-devices');
  });

  await test.step('a change to a named channel is asked about; a profile goes to a file and back', async () => {
    const file = join(tempDir, 'oven.json');
    await devices.press('Settings', devices.module(oven));
    await app.answerNextDialog(file);
    await devices.press('Save as a file…');
    await expect(() =>
      expect(JSON.parse(readFileSync(file, 'utf8')).profile.inputs[0]).toMatchObject({
        register: 4096,
        gain: 0.1,
      }),
    ).toPass();
    await devices.press('Edit the profile');
    await devices.fill({ 'Multiply by': '1' });
    await devices.press('Save', dialog);
    await expect(dialog.getByRole('alert')).toContainText('changes what "oven" reads');
    await dialog.getByRole('checkbox', { name: 'Change what "oven"' }).check();
    await devices.save();

    await devices.press('Settings', devices.module(oven));
    await app.answerNextDialog(file);
    await devices.press('Load a file…');
    await dialog.getByRole('checkbox', { name: 'Change what "oven"' }).check();
    await app.check('profile-settings');
    await devices.save();
  });

  await test.step('Live charts them, switches the heater, and Stop all ends that', async () => {
    await app.goTo('Live');
    const readout = (name: string) => page.getByRole('group', { name, exact: true });
    await expect(readout('oven')).toContainText(/-12.50* °C/);
    await expect(readout('mass')).toContainText(/12.3450* g/);
    for (const unit of ['°C', 'g'])
      await expect(page.getByRole('figure').locator(`[data-axis="${unit}"]`)).toBeVisible();
    balance.isStable = false;
    await expect(readout('mass')).toContainText('unstable');
    await page.getByRole('switch', { name: 'heater' }).click();
    await expect.poll(() => controller.peek('coil', 3)).toBe(1);
    await app.check('profile-live');
    await page.getByRole('button', { name: 'Stop all' }).click();
    await expect.poll(() => controller.peek('coil', 3)).toBe(0);
  });
});

test('on the demo bench, Modbus modules are found, and a controller and a balance chosen from the list', async ({
  launch,
}) => {
  test.slow();
  const app = await launch({ demo: true });
  const devices = new DevicesPage(app);
  const choose = (label: string) =>
    devices.dialog.getByRole('combobox', { name: 'Device', exact: true }).selectOption({ label });
  await app.goTo('Devices');
  await app.page.getByRole('checkbox', { name: 'demo-modbus' }).check();
  await devices.press('Find devices');
  await devices.addFound('demo-modbus');
  await expect(devices.module('M-7017 at address 2').first()).toContainText('8 inputs');
  await devices.press('Choose its model', devices.module('Device at address 7'));
  await choose('Delta DTB');
  await expect(devices.dialog).toContainText("From the maker's manual.");
  await devices.save();
  await devices.nameChannels('Delta DTB at address 7', { 'Process value': 'oven' });

  await devices.press('Add another device');
  await choose('Mettler Toledo balance (MT-SICS)');
  await devices.dialog.getByLabel('Port or network address').first().fill('demo-balance');
  await app.page.getByRole('option', { name: 'demo-balance' }).click();
  await app.check('profile-add-serial');
  await devices.save();
  const balance = app.page.getByRole('group', { name: /^Mettler/ });
  await expect(balance).toBeInViewport();
  await devices.press('Name channels', balance);
  await expect(devices.dialog.getByLabel('Value of Mass')).toHaveText(/^12.[45]\d* g$/);
  await expect(devices.dialog).not.toContainText('count from 0');
});
