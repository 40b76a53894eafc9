import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { demoWellCentreMm } from '../../../main/simulator/demo-plate';
import { demoFocusMm } from '../../../main/simulator/objective';
import { resolvePlate } from '../../../shared/plate/plate';
import { logStage, tripsOf } from '../../unit/scan/stage-log';
import { worstWellMm } from '../../unit/wizard/laid-plate';
import { DevicesPage } from '../devices/devices-page';
import { expect } from '../support/app';
import { test } from '../support/served';
import { WizardPage } from './wizard-page';

const HEIGHT_MM = 4.8;
const A1_MM = demoWellCentreMm(0, 0);
/** The simulated picture's width, and its largest speck from the centre of a well. */
const [FIELD_MM, SPECK_MM] = [12, [1.3, -0.9]];

test('the focus and the origin are found, and the stage travels low', async ({ served, launch, tempDir }) => {
  test.slow();
  const { ascii, clock } = served.world;
  const app = await launch({ benchFile: served.benchFile, fakeCamera: true });
  const { page } = app;
  const wizard = new WizardPage(app);
  const whereMm = () => [ascii.x, ascii.y, ascii.focus].map((axis) => axis.physicalAt(clock.nowMs()));
  const show = (source: string) => page.getByLabel('Show', { exact: true }).selectOption(source);
  const search = page.getByRole('status', { name: 'Search' });
  const picture = page.getByRole('img', { name: 'The camera’s picture' });
  const clickPictureAt = async ([xMm, yMm]: number[]) => {
    await expect(picture).toHaveAttribute('data-clickable');
    const [box, [x, y]] = [await picture.boundingBox(), whereMm()];
    const perMm = box.width / FIELD_MM;
    await picture.click({
      position: { x: box.width / 2 + (xMm - x) * perMm, y: box.height / 2 + (yMm - y) * perMm },
    });
  };
  const offMm = ([xMm, yMm]: number[]) => Math.hypot(whereMm()[0] - xMm, whereMm()[1] - yMm);
  await app.goTo('Scan');
  await wizard.next();
  await wizard.home();

  await test.step('a travel height and a place for loading are set', async () => {
    await wizard.button('Stage travel…').click();
    await wizard.field('Travel height').fill('40');
    await wizard.button('Use the present position').click();
    await expect(page.getByRole('dialog')).toContainText('X 0.000 mm, Y 0.000 mm');
    await wizard.button('Save').click();
    await expect(page.getByRole('dialog').getByRole('alert')).toContainText('focus');
    await wizard.field('Travel height').fill(`${HEIGHT_MM}`);
    await wizard.button('Save').click();
    await expect(page.getByRole('dialog')).toBeHidden();
    await wizard.drive('Drive to the simulated A1');
  });
  const endLog = logStage(served.world);

  await test.step('a USB camera is open only while it is chosen, and for pictures alone', async () => {
    const ask = (wanted: MediaStreamConstraints) =>
      page.evaluate(
        (it) =>
          navigator.mediaDevices.getUserMedia(it).then(
            () => 'given',
            ({ name }) => name,
          ),
        wanted,
      );
    expect(await ask({ video: true })).toBe('NotAllowedError');
    await page.evaluate(() => {
      const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
      navigator.mediaDevices.getUserMedia = async (wanted) => (window.stream = await open(wanted));
    });
    await show('USB camera');
    await expect(picture).toBeVisible();
    // Chromium's test camera shows a green picture.
    const corner = () =>
      picture.evaluate((canvas) => [
        ...canvas.getContext('2d').getImageData(2, canvas.height - 2, 1, 1).data,
      ]);
    await expect.poll(async () => (await corner())[1] - (await corner())[0]).toBeGreaterThan(50);
    expect(await ask({ audio: true })).toBe('NotAllowedError');
    await show('Camera with its own software');
    await expect.poll(() => page.evaluate(() => window.stream.active)).toBe(false);
  });

  await test.step('a camera with its own software gets a test shot, and pulses on request', async () => {
    await wizard.button('Test shot').click();
    await expect(page.getByText('Sent 1 test shot.')).toBeVisible();
    expect(ascii.camera.frames).toHaveLength(1);
    await page.getByLabel('Trigger while I drive').check();
    await expect.poll(() => ascii.camera.frames.length).toBeGreaterThan(3);
  });

  await test.step('the focus is found by the sharpness of the picture', async () => {
    await show('Simulated camera');
    await wizard.goToStep('Focus');
    await wizard.field('Sweep from').fill('4,5');
    await wizard.field('Sweep to').fill('5.5');
    await wizard.button('Find focus').click();
    await expect(search).toContainText('The focus is at the peak', { timeout: 60_000 });
    await expect(page.getByRole('img', { name: 'Curve: Sharpness' })).toBeVisible();
    expect(Math.abs(whereMm()[2] - demoFocusMm(...A1_MM))).toBeLessThan(0.005);
    await app.check('scan-find-focus');
  });

  await test.step('after two moves, a click in the picture goes there', async () => {
    await wizard.goToStep('Origin');
    await wizard.button('Calibrate').click();
    const speckMm = A1_MM.map((mm, index) => mm + SPECK_MM[index]);
    for (const next of ['Y then moves', 'once more', 'Click in the picture to go there']) {
      await clickPictureAt(speckMm);
      await expect(page.getByText(next)).toBeVisible();
    }
    await expect(page.getByRole('group', { name: 'Under the objective' })).toContainText('2 mm');
    const roughMm = [A1_MM[0] - 1.4, A1_MM[1] + 1.4];
    await clickPictureAt(roughMm);
    await expect.poll(() => offMm(roughMm)).toBeLessThan(0.15);
  });

  await test.step('from 2 mm off, the refined origin puts all 96 wells within 0.1 mm', async () => {
    await show('photodiode');
    await wizard.recordWell('A1');
    await wizard.button('Find the centre').click();
    await expect(page.getByRole('img', { name: 'Curve: The well along X' })).toBeVisible();
    await expect(wizard.button('Jog x plus')).toBeDisabled();
    await wizard.button('Stop').click();
    await expect(search).toContainText('stopped');
    await wizard.button('Refine the origin').click();
    await expect(search).toContainText('recorded the centres of A1, A12, H1', { timeout: 150_000 });
    await app.check('scan-refined');
    const path = join(tempDir, 'refined.json');
    await wizard.withFile('Save…', path);
    await expect(page.getByText(`Saved ${path}`)).toBeVisible();
    const { calibration } = JSON.parse(readFileSync(path, 'utf8'));
    expect(worstWellMm(resolvePlate('slas-96'), calibration, demoWellCentreMm)).toBeLessThan(0.1);
  });

  await test.step('a recording can be undone', async () => {
    const refined = await wizard.recorded('A1').innerText();
    await expect(wizard.field('Well')).toHaveValue('H1');
    await wizard.recordWell('A1');
    await expect(wizard.recorded('A1')).not.toHaveText(refined, { useInnerText: true });
    await wizard.button('Undo').click();
    await expect(wizard.recorded('A1')).toHaveText(refined, { useInnerText: true });
  });

  await test.step('after loading a plate and renaming the channel, a scan returns to the focus', async () => {
    const focusMm = whereMm()[2];
    await wizard.drive('Load the plate');
    expect(whereMm()).toEqual([0, 0, HEIGHT_MM].map((mm) => expect.closeTo(mm, 3)));
    await wizard.next();
    await wizard.field('Wells').fill('A1, H12');
    await app.goTo('Devices');
    const devices = new DevicesPage(app);
    await devices.press('Edit photodiode');
    await devices.fill({ Name: 'light' });
    await devices.save();
    await app.goTo('Scan');
    await wizard.goToStep('Review');
    await expect(wizard.plan).toContainText('Reads light');
    await expect(wizard.plan).toContainText(/Stays at 5\.0\d+ mm/);
    await wizard.start();
    await wizard.untilComplete();
    const rows = await wizard.exportCsv(join(tempDir, 'plate.csv'));
    expect(rows.map((row) => Number(row.z_mm))).toEqual(
      [focusMm, focusMm].map((mm) => expect.closeTo(mm, 3)),
    );
  });

  await test.step('the scan’s lamp can be lit while driving, and goes off with the step', async () => {
    await wizard.goToStep('Acquisition');
    await page.getByRole('button', { name: /^Switch an output/ }).click();
    await page.getByLabel('Output', { exact: true }).selectOption('lamp');
    await wizard.goToStep('Origin');
    await page.getByLabel('Light the sample with "lamp"').click();
    await expect(page.getByLabel('Light the sample with "lamp"')).toBeChecked();
    expect(served.world.relays.output(0)).toBe(true);
    await app.check('scan-lamp');
    await wizard.next();
    await expect.poll(() => served.world.relays.output(0)).toBe(false);
  });

  const long = tripsOf(endLog()).filter(({ lengthMm }) => lengthMm > 2.001);
  expect(long.length).toBeGreaterThan(10);
  expect(long.filter(({ highestMm }) => highestMm > HEIGHT_MM + 0.001)).toEqual([]);
});
