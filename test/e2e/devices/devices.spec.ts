import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { systemClock } from '../../../main/clock';
import { serveTcp } from '../../../main/simulator/serve-tcp';
import { SimulatedWire } from '../../../main/simulator/wire';
import { expect } from '../support/app';
import { test } from '../support/served';
import { DevicesPage } from './devices-page';

test('scaling, alarms, names, the terminal and searches that fail', async ({ launch, served, tempDir }) => {
  const inMillivolts = { gain: 0.02, unit: 'kPa', from: 'mV' };
  const inputs = served.config.inputs.map((input) =>
    input.name === 'pressure' ? { ...input, scale: inMillivolts } : input,
  );
  writeFileSync(served.benchFile, JSON.stringify({ ...served.config, inputs }));
  const app = await launch({ benchFile: served.benchFile });
  const { page } = app;
  const devices = new DevicesPage(app);
  const { dialog } = devices;
  const saved = () => JSON.parse(readFileSync(served.benchFile, 'utf8'));
  await app.goTo('Devices');
  await expect(devices.module('I-7017 at address 1')).toContainText('photodiode');
  await app.check('devices');

  await test.step('a gain made for another range is not taken for the present one by a rename', async () => {
    await devices.press('Edit pressure');
    await expect(dialog).toContainText('kPa/mV');
    await devices.fill({ Name: 'chamber' });
    await devices.save();
    expect(saved().inputs[1]).toMatchObject({ name: 'chamber', scale: inMillivolts });
  });

  await test.step('two-point scaling takes the present reading, and an alarm gets its output', async () => {
    served.world.voltages.setSource(3, () => 2);
    await devices.press('Edit gauge 1');
    await dialog.getByText('Two points').click();
    await devices.press('Save', dialog);
    await expect(dialog.getByRole('alert')).toContainText('Fill in both points');
    await devices.press('Read now for the first point');
    await expect(dialog.getByRole('textbox', { name: 'First reading' })).toHaveValue('2');
    await devices.fill({
      'Your unit': 'bar',
      'First value': '0',
      'Second reading': '10',
      'Second value': '1,6',
      'Trip above': '1.5',
    });
    await dialog.getByLabel('When it trips, set').selectOption('valve');
    await dialog.getByLabel('Set it to').selectOption('Off');
    await app.check('devices-channel');
    await devices.save();
    expect(saved().inputs[2]).toMatchObject({
      scale: { gain: 0.2, offset: -0.4, unit: 'bar' },
      alarm: { high: 1.5, set: { output: 'valve', value: false } },
    });
    await devices.press('Edit gauge 1');
    await expect(dialog.getByRole('textbox', { name: 'Second value' })).toHaveValue('1.6');
    await devices.press('Cancel', dialog);
  });

  await test.step('a name that is taken is refused, and markup in a name stays text', async () => {
    await devices.press('Edit valve');
    await devices.fill({ Name: 'lamp' });
    await devices.press('Save', dialog);
    await expect(dialog.getByRole('alert')).toContainText('two outputs are named "lamp"');
    await devices.fill({ Name: '<b>gas</b>' });
    await dialog.getByLabel('Safe state').selectOption('On');
    await devices.save();
    await expect(page.getByRole('row', { name: '<b>gas</b>' })).toContainText('Safe state: on');
    expect(saved().inputs[2].alarm.set.output).toBe('<b>gas</b>');
  });

  await test.step('two axes swap names', async () => {
    await devices.press('Name axes', page.getByRole('region', { name: 'Line stage' }));
    await devices.fill({ 'Name of x': 'y', 'Name of y': 'x' });
    await app.check('devices-axes');
    await devices.save();
    expect(saved().axes.slice(0, 2)).toMatchObject([
      { name: 'y', axis: 1 },
      { name: 'x', axis: 2 },
    ]);
  });

  await test.step('each protocol has a terminal, whose log can be saved', async () => {
    for (const [line, command, reply] of [
      ['daq', '$02M', '!027060'],
      ['stage', '/2 tools echo hello', 'hello'],
      ['old stages', '1 55 1234', '1234'],
    ]) {
      await devices.press('Terminal', page.getByRole('region', { name: `Line ${line}` }));
      await devices.fill({ 'Raw command': command });
      await devices.press('Send');
      await expect(dialog.getByRole('status')).toContainText(reply);
      await expect(dialog.getByRole('status')).toBeInViewport({ ratio: 0.99 });
      if (line === 'stage') {
        await expect(dialog.getByRole('region', { name: 'Wire log' })).toContainText('tools echo hello');
        await app.check('devices-terminal');
        await app.answerNextDialog(join(tempDir, 'wire.txt'));
        await devices.press('Save log');
        await expect(page.getByText(/^Saved .*wire\.txt$/)).toBeVisible();
        expect(readFileSync(join(tempDir, 'wire.txt'), 'utf8')).toMatch(/\tsent\t.*tools echo hello/);
      }
      await devices.press('Close', dialog);
    }
  });

  await test.step('a silent port says what to check, a missing one says so, and a sweep can be cancelled', async () => {
    const silent = await serveTcp(new SimulatedWire('nothing', systemClock, 9600));
    const missing = join(tempDir, 'ttyGone');
    try {
      for (const port of [silent.endpoint, missing]) await devices.choosePort(port);
      await devices.press('Full sweep');
      await expect(devices.search(missing)).toContainText('There is no port');
      await expect(devices.search(silent.endpoint).getByRole('progressbar')).toBeAttached();
      await app.goTo('Live');
      await devices.press('Running: the search for devices');
      await devices.press('Cancel search');
      await expect(devices.search(silent.endpoint)).toContainText('cancelled');
      await devices.press('Find devices');
      await expect(devices.search(silent.endpoint)).toContainText(/DATA\+.*INIT mode.*Modbus/, {
        timeout: 60_000,
      });
      await app.check('devices-nothing');
    } finally {
      await silent.close();
    }
  });

  await test.step('removing a line asks first', async () => {
    await devices.press('Remove the line "old stages"');
    await devices.press('Remove', dialog);
    await expect(page.getByRole('region', { name: 'Line old stages' })).toBeHidden();
    expect(saved().axes).toHaveLength(3);
  });
});
