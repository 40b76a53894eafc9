import { parse } from 'csv-parse/sync';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '../support/app';
import { test } from '../support/served';
import { WizardPage } from './wizard-page';

test('an imaging scan with a focus map, and the other kinds of sample', async ({
  launch,
  served,
  tempDir,
}) => {
  const { camera } = served.world.ascii;
  const app = await launch({ benchFile: served.benchFile });
  const { page } = app;
  const wizard = new WizardPage(app);
  const file = (name: string, content: string) => {
    writeFileSync(join(tempDir, name), content);
    return join(tempDir, name);
  };
  const preset = async (name: string) => {
    await wizard.button('Start from').click();
    await app.check('scan-presets');
    await page.getByRole('menuitem', { name }).click();
  };
  await app.goTo('Scan');

  await test.step('a preset is cut down to a small area, whose corner is recorded', async () => {
    await preset('Coverslip, stop and shoot');
    await wizard.field('Size along X').fill('5,5');
    await wizard.field('Size along Y').fill('5');
    await wizard.next();
    await expect(page.getByText('This origin comes from a preset')).toBeVisible();
    await expect(page.getByText('First: Turn the camera so that')).toBeVisible();
    await wizard.home();
    await wizard.drive('Go to the corner');
    await wizard.button('Jog x plus').click();
    await expect(page.getByLabel('Position of x')).toContainText('41.0');
    await wizard.button('Record the corner').click();
    await expect(wizard.field('Origin X')).toHaveValue(/^(41|41\.000\d*|40\.999\d*)$/);
    await expect(page.getByText('This origin comes from a preset')).toBeHidden();
  });

  await test.step('there are no wells to choose, and a camera is added to the list', async () => {
    await wizard.next();
    await wizard.button('Add a camera').click();
    await wizard.field('Sensor width').fill('15');
    await wizard.field('Sensor height').fill('10');
    await wizard.field('Pixel size').fill('2500');
    await wizard.button('Save camera').click();
    await expect(wizard.field('Pixel size')).toBeFocused();
    await wizard.field('Pixel size').fill('2,5');
    await wizard.button('Save camera').click();
    await expect(page.getByText('3 mm across a pass and 2 mm along it')).toBeVisible();
    await page.getByLabel('Passes run along').selectOption('X');
    await app.check('scan-camera');
  });

  await test.step('a focus map of the wrong shape names both shapes', async () => {
    await wizard.next();
    await wizard.choose('Map');
    await wizard.import('Load a focus map…', file('wrong.csv', '0;1\n2;3\n4;5'));
    await expect(page.getByRole('alert')).toContainText('The focus map is 3 × 2, and this scan needs 2 × 3');
    await wizard.import('Load a focus map…', file('right.csv', '0,10,20\n30,40,50'));
    await expect(page.getByRole('img', { name: '2 × 3 (passes × frames)' })).toBeVisible();
    await wizard.field('Starting focus').fill('1');
    await app.check('scan-focus-map');
  });

  await test.step('the camera fires once at each place that the export gives', async () => {
    await wizard.next();
    await expect(wizard.plan).toContainText('Frames6, in 2 passes along XEach frame2 × 3 mm');
    await expect(page.getByText('the width of its sensor lies along Y')).toBeVisible();
    await wizard.start();
    await wizard.untilComplete();
    const expected = [
      [41, 40, 1],
      [43, 40, 1.01],
      [45, 40, 1.02],
      [45, 43, 1.05],
      [43, 43, 1.04],
      [41, 43, 1.03],
    ].map((frame) => frame.map((mm) => expect.closeTo(mm, 3)));
    expect(camera.frames.map(({ xMm, yMm, focusMm }) => [xMm, yMm, focusMm])).toEqual(expected);
    const rows = parse(await wizard.exportFrames('CSV…', join(tempDir, 'frames.csv')), {
      columns: true,
      bom: true,
    });
    expect(rows.map((row) => [row.x_mm, row.y_mm, row.z_mm].map(Number))).toEqual(expected);
    const tiles = await wizard.exportFrames(
      'TileConfiguration.txt for Fiji…',
      join(tempDir, 'TileConfiguration.txt'),
    );
    expect(tiles).toContain('frame_0004.tif; ; (8000.00, 6000.00)');
  });

  await test.step('the run reopens with its frames, and a table whose digits line up', async () => {
    await wizard.button('Show in Runs').click();
    const run = page.getByRole('region', { name: 'Chosen run' });
    await expect(run.getByRole('heading')).toHaveText('Coverslip, stop and shoot');
    await expect(run).toContainText('6 of 6 frames taken');
    const taken = run.getByRole('img', { name: 'Frames taken' }).locator('[data-done]');
    const box = await taken.evaluate((path: SVGPathElement) => {
      const { x, y, width, height } = path.getBBox();
      return [x, y, width, height];
    });
    expect(box).toEqual([40, 38.5, 6, 6].map((mm) => expect.closeTo(mm, 2)));
    await app.check('runs-frames');
    await run.getByRole('tab', { name: 'Table' }).click();
    await expect(run.locator('td:nth-child(7)')).toHaveText(['1.00', '1.01', '1.02', '1.05', '1.04', '1.03']);
  });

  await test.step('its report says what was imaged', async (step) => {
    const text = await wizard.report(join(tempDir, 'imaging.pdf'));
    step.skip(!text, 'Reading the PDF takes pdftotext (poppler-utils).');
    for (const words of ['Area of 5.5 × 5 mm', 'Stop and shoot at 5×', 'My camera', '6 of 6 frames taken'])
      expect(text).toContain(words);
  });

  await test.step('the TDI preset shows its speed, its pulses and its missing run-up', async () => {
    await app.goTo('Scan');
    await preset('96-well plate, TDI');
    await wizard.goToStep('Review');
    await expect(wizard.plan).toContainText("750 mm/s, set by the stage's speed");
    await expect(wizard.plan).toContainText('Set the multiplier to');
    await expect(page.getByRole('status').filter({ hasText: 'run-up' })).toBeVisible();
    await expect(wizard.button('Start scan')).toBeInViewport({ ratio: 1 });
    // Start stays in view while the warnings scroll, so it says how many there are.
    await expect(page.getByText(/^Read all [2-9] warnings first/)).toBeInViewport({ ratio: 1 });
    if (process.env.SCREENSHOTS) await app.check('imaging-tdi-review');
  });

  await test.step('a position list beyond the travel is refused until it is anchored', async () => {
    const position = (LABEL: string, X: number) => ({
      LABEL,
      DEVICES: [{ DEVICE: 'XY', AXES: 2, X, Y: -6000 }],
    });
    const list = {
      ID: 'Micro-Manager XY-position list',
      VERSION: 3,
      POSITIONS: [position('left', -9000), position('right', -7000)],
    };
    await wizard.startFrom('A new set-up');
    await wizard.import('Import a file…', file('list.pos', JSON.stringify(list)));
    await expect(wizard.button('Undo')).toBeVisible();
    await expect(page.getByText('List of 2 positions.')).toBeVisible();
    await wizard.goToStep('Review');
    await expect(page.getByRole('alert').filter({ hasText: 'travel' })).toBeVisible();
    await expect(wizard.button('Start scan')).toBeDisabled();
    await wizard.goToStep('Origin');
    await wizard.button('Record this position').click();
    await expect(wizard.recorded('left')).toBeVisible();
    await wizard.start();
    await wizard.untilComplete();
    const rows = await wizard.exportCsv(join(tempDir, 'list.csv'));
    expect(rows.map((row) => [row.well, Number(row.x_mm)])).toEqual([
      ['left', expect.closeTo(41, 2)],
      ['right', expect.closeTo(43, 2)],
    ]);
  });
});
