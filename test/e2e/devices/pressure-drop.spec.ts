import { readFileSync } from 'node:fs';
import { expect } from '../support/app';
import { test } from '../support/served';
import { DevicesPage } from './devices-page';

test('chart the pressure drop, and alarm on it', async ({ launch, served }) => {
  const { world } = served;
  const volts = { 3: 5, 4: 2, 6: -1.25 };
  for (const channel of [3, 4, 6]) world.voltages.setSource(channel, () => volts[channel]);
  const app = await launch({ benchFile: served.benchFile });
  const { page } = app;
  const devices = new DevicesPage(app);
  const { dialog } = devices;
  const saved = () => JSON.parse(readFileSync(served.benchFile, 'utf8'));
  const field = (name: string) => dialog.getByRole('textbox', { name, exact: true });
  const drop = page.getByRole('group', { name: 'drop', exact: true });
  const valve = page.getByRole('switch', { name: 'valve' });
  await app.goTo('Devices');

  await test.step('the editor offers the names, points at a mistake, and shows the value', async () => {
    await page.getByRole('region', { name: 'Line old stages' }).scrollIntoViewIfNeeded();
    await devices.press('Add computed channel');
    await expect(field('Name')).not.toHaveAttribute('aria-invalid', 'true');
    await devices.press('Save', dialog);
    await expect(dialog.getByRole('alert')).toHaveText('Give it a name.');
    await devices.fill({ Name: 'drop', Unit: 'kPa' });
    const formula = dialog.getByLabel('Formula');
    await formula.fill('[drop] + 1');
    await expect(dialog).toContainText('"drop" uses itself');
    await formula.fill('20 * ([gau');
    await page.getByRole('option', { name: 'gauge 1' }).click();
    await formula.pressSequentially(' - [gage 2])');
    await expect(dialog.locator('mark')).toContainText('gage 2');
    await formula.fill('20 * ([gauge 1] - [gauge 2])');
    await expect(dialog.getByTestId('formula-value')).toHaveText('Now: 60 kPa');
    await app.check('devices-computed');
    await devices.save();
    await expect(page.getByRole('region', { name: 'Computed channels' })).toContainText('60 kPa');
    await expect(page.getByRole('region', { name: 'Computed channels' })).toBeInViewport();
    await devices.press('Edit drop');
    await formula.fill('[drop] + 1');
    await expect(dialog).toContainText('"drop" uses itself');
    await devices.press('Cancel', dialog);
  });

  await test.step('Live charts it, and its alarm shuts the valve and keeps it shut', async () => {
    await app.goTo('Live');
    await expect(drop).toContainText(/60(\.0+)? kPa/);
    await expect(page.getByRole('button', { name: 'drop (kPa)' })).toBeVisible();
    await devices.press('Alarm for drop');
    await devices.fill({ 'Trip above': '80' });
    await dialog.getByLabel('When it trips, set').selectOption('valve');
    await dialog.getByLabel('Set it to').selectOption('Off');
    await devices.save();
    await expect(page.getByText('drop: alarm above 80 kPa')).toBeVisible();
    await devices.press('Record');
    await valve.click();
    await expect(valve).toBeChecked();
    volts[3] = 6.5;
    await expect(page.getByText('"drop" is 90 kPa, above its limit of 80 kPa.').first()).toBeVisible();
    await expect.poll(served.valveIsOpen).toBe(false);
    const output = page.getByRole('group', { name: 'Output valve' });
    await expect(output).toContainText('Held by an alarm');
    const switched = [];
    world.relays.outputChanged.on((change) => switched.push(change));
    await expect(valve).not.toBeChecked();
    await valve.click();
    await expect(output.getByRole('alert')).toContainText('The alarm on "drop" holds "valve" off');
    await app.check('live-drop');
    expect(switched).toEqual([]);
    volts[3] = 5;
    await expect(output).not.toContainText('alarm');
    await devices.press('Dismiss');
  });

  await test.step('while it records, what must wait says so first, and a channel can be added', async () => {
    await app.goTo('Devices');
    await devices.press('Edit gauge 1');
    await expect(dialog.getByRole('note')).toContainText('cannot change until the recording');
    await expect(field('Name')).not.toBeEditable();
    await devices.press('Cancel', dialog);
    await devices.press('Name channels', devices.module('I-7017 at address 1'));
    await expect(dialog.getByLabel('Value of Input 6')).toHaveText('-1.25 V');
    await expect(field('Input 3')).not.toBeEditable();
    await devices.fill({ 'Input 6': 'flow' });
    await dialog.getByLabel('Switch off the unused inputs').check();
    await app.check('devices-naming');
    await devices.save();
    expect(world.voltages.mask).toBe(0b1011101);
    await app.goTo('Live');
    await expect(page.getByRole('group', { name: 'flow', exact: true })).toContainText(/-1\.250* V/);
    await page.getByRole('button', { name: /^Stop recording/ }).click();
    await expect(page.getByRole('button', { name: 'Record', exact: true })).toBeVisible();
    await app.goTo('Devices');
  });

  await test.step('a rename carries into the formula, and another unit for its input is asked about', async () => {
    await devices.press('Edit gauge 1');
    await devices.fill({ Name: 'inlet' });
    await dialog.getByText('Gain and offset').click();
    await devices.fill({ 'Your unit': 'bar' });
    await devices.press('Save', dialog);
    await expect(dialog.getByRole('note')).toContainText(
      'The formula of "drop" was written for numbers in V',
    );
    await expect(dialog.getByRole('alert')).toContainText('Tick');
    await dialog.getByText('None', { exact: true }).click();
    await devices.save();
    expect(saved().computed[0].formula).toBe('20 * ([inlet] - [gauge 2])');
  });

  await test.step('a table scales a channel, and its limit follows when the scaling goes', async () => {
    await devices.press('Edit flow');
    await dialog.getByText('Table', { exact: true }).click();
    await devices.fill({ 'Your unit': 'mL/min', 'Reading 1': '-2', 'Value 1': '0', 'Reading 2': '-1' });
    await devices.fill({ 'Value 2': '40', 'Reading 3': '3', 'Value 3': '60', 'Trip above': '500' });
    await expect(dialog.getByRole('note')).toContainText(
      'beyond what this input reads (0 mL/min to 60 mL/min)',
    );
    await app.check('devices-table');
    for (let point = 0; point < 3; point++) await devices.press('Add a point');
    await devices.fill({ 'Reading 2': '-2' });
    await app.inWindow((window) => window.setContentSize(1366, 600));
    await field('Reading 2').press('Enter');
    await expect(dialog.getByRole('alert')).toBeInViewport({ ratio: 0.99 });
    await app.inWindow((window) => window.setContentSize(1366, 768));
    await devices.fill({ 'Reading 2': '-1' });
    await devices.fill({ 'Trip above': '50' });
    await devices.save();
    await app.goTo('Live');
    await expect(page.getByRole('group', { name: 'flow', exact: true })).toContainText(/30(\.0+)? mL\/min/);
    await app.goTo('Devices');
    await devices.press('Name channels', devices.module('I-7017 at address 1'));
    await devices.fill({ 'Input 6': '' });
    await expect(dialog.getByRole('note')).toContainText('Input 6 ("flow") loses its scaling and alarm');
    await devices.press('Cancel', dialog);
    await devices.press('Edit flow');
    await dialog.getByText('None', { exact: true }).click();
    await expect(dialog.getByRole('note')).toContainText('above 50 mL/min is now above 1 V');
    await devices.save();
    expect(saved().inputs.at(-1).alarm).toEqual({ high: 1 });
  });

  await test.step('naming an analog output asks for its safe value, and Stop all names one that has none', async () => {
    await devices.press('Name channels', devices.module('I-7024 at address 5'));
    await devices.fill({ 'Output 1': 'heater', 'Output 2': 'bias' });
    await devices.press('Save', dialog);
    await expect(dialog.getByRole('alert')).toContainText('Say what Stop all does with "heater"');
    await devices.fill({ 'Safe value of heater': '0' });
    await dialog.getByLabel('Stop all leaves bias as it is').check();
    await devices.save();
    await app.goTo('Live');
    for (const name of ['heater', 'bias']) {
      await page.getByLabel(`New value for ${name}`).fill('7.5');
      await devices.press(`Set ${name}`);
      await expect(page.getByRole('group', { name: `Output ${name}` })).toContainText(/7\.50* V/);
    }
    await page.getByRole('button', { name: 'Stop all' }).click();
    await expect(page.getByText('"bias" is still at 7.5 V: it has no safe state.')).toBeVisible();
    expect(world.analogOutput.outputs.slice(1, 3)).toEqual([0, 7.5]);
  });
});
