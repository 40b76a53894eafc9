import { readFileSync, writeFileSync } from 'node:fs';
import { expect } from '../support/app';
import { test } from '../support/served';

test('configures modules: range, address, checksum in INIT mode, model and watchdog', async ({
  launch,
  served,
}) => {
  const { world, config, benchFile } = served;
  const renamed = world.rs485.analogInput('7019', { address: 9, name: 'OVEN' });
  writeFileSync(benchFile, JSON.stringify({ ...config, modules: [{ line: 'daq', address: 9 }] }));
  const saved = () => JSON.parse(readFileSync(benchFile, 'utf8'));
  const app = await launch({ benchFile });
  const { page } = app;
  const dialog = page.getByRole('dialog');
  const press = (name: string) => dialog.getByRole('button', { name, exact: true }).click();
  const open = (title: string, name = 'Settings') =>
    page.getByRole('group', { name: title }).getByRole('button', { name }).click();
  const dismissNotice = async (text: string) => {
    const notice = page
      .locator('[role=alert], [role=status]')
      .filter({ hasText: text, has: page.getByLabel('Dismiss') });
    await notice.getByLabel('Dismiss').click();
  };
  await app.goTo('Devices');

  await test.step('a new range and address, which the bench follows', async () => {
    await open('I-7017 at address 1');
    await dialog.getByLabel('Address').fill('2');
    await press('Apply');
    await expect(dialog).toContainText('Address 2 belongs to another module');
    await dialog.getByLabel('Address').fill('17');
    await dialog.getByLabel('Range').selectOption('±500 mV');
    await dialog.getByLabel('Channel 7').uncheck();
    await press('Advanced');
    await dialog.getByLabel('Data format').selectOption('Hexadecimal');
    await expect(dialog).toContainText('"pressure" goes from V to mV');
    await app.check('module-settings');
    await press('Apply');
    await expect(page.getByRole('group', { name: 'I-7017 at address 17' })).toBeVisible();
    expect(world.voltages.stored).toMatchObject({ address: 17, typeCode: 0x0b, flags: 0x02 });
    expect(world.voltages.mask).toBe(0x7f);
    expect(saved().inputs[1]).toMatchObject({ name: 'pressure', address: 17, scale: { gain: 0.02 } });
    await dismissNotice('goes from V to mV');
  });

  await test.step('the model of a renamed module, and the range of one of its channels', async () => {
    await open('at address 9', 'Choose its model');
    await dialog.getByLabel('Model').selectOption('7019');
    await press('Use this model');
    await dialog.getByLabel('Range of channel 3').selectOption('Type K, -270 to 1372 °C');
    await app.check('module-model');
    await press('Apply');
    await expect(dialog).toBeHidden();
    expect(renamed.ranges[3]).toBe(0x0f);
  });

  await test.step('a checksum, which takes INIT mode', async () => {
    const module = world.digitalInputs;
    await open('ADAM-4052 at address 4');
    await dialog.getByLabel('Checksum').selectOption('On');
    await expect(dialog).toContainText('wire its INIT terminal to GND');
    await app.check('module-init');
    module.initSwitch = true;
    module.powerCycle();
    await expect(page.getByRole('group', { name: 'ADAM-4052 at address 4' })).toContainText(
      'does not answer',
    );
    await press('Apply');
    await dismissNotice('Take the module out of INIT mode');
    expect(module.stored).toMatchObject({ address: 4, flags: 0x40 });
    module.initSwitch = false;
    module.powerCycle();
  });

  await test.step('the watchdog, armed, tripped and cleared', async () => {
    const { watchdog } = world.relays;
    await open('I-7060 at address 2');
    await dialog.getByRole('tab', { name: 'Watchdog' }).click();
    await dialog.getByLabel('Trips after').fill('60');
    await press('Arm the watchdog');
    await expect(dialog.getByLabel('Trips after')).toBeFocused();
    await expect(dialog).toContainText('At most 25.5 s');
    expect(watchdog.enabled).toBe(false);
    await dialog.getByLabel('Trips after').fill('20');
    await press('Arm the watchdog');
    await expect(dialog.getByText('Armed', { exact: true })).toBeVisible();
    expect([watchdog.enabled, watchdog.timeout]).toEqual([true, 200]);
    await dialog.getByLabel('Close').click();
    Object.assign(watchdog, { enabled: false, tripped: true });
    await open('I-7060 at address 2');
    await expect(dialog).toContainText('lost contact with the PC');
    await app.check('module-watchdog');
    await press('Clear the trip');
    await expect(dialog).not.toContainText('lost contact with the PC');
    expect(watchdog.tripped).toBe(false);
  });
});
