import { join } from 'node:path';
import { demoWellCentreMm, demoWellVolts } from '../../../main/simulator/demo-plate';
import { parseWell } from '../../../shared/plate/wells';
import { expect } from '../support/app';
import { test } from '../support/served';
import { WizardPage } from './wizard-page';

test('a plate found by its rim and three wells, a focus plane, a stall and a resumed run', async ({
  launch,
  served,
  tempDir,
}) => {
  const { ascii, clock } = served.world;
  const app = await launch({ benchFile: served.benchFile });
  const { page } = app;
  const wizard = new WizardPage(app);
  const axes = [ascii.x, ascii.y, ascii.focus];
  const whereMm = () => axes.map((axis) => axis.physicalAt(clock.nowMs()));
  /** Drives the stage by its own controls, behind the app's back. */
  const byHand = async (...targetsMm: number[]) => {
    const fromMm = whereMm();
    targetsMm.forEach((targetMm, index) => axes[index].nudge(targetMm - fromMm[index]));
    await expect.poll(() => axes.some((axis) => axis.isMoving), { intervals: [20] }).toBe(false);
  };
  const tiltedMm = (xMm: number, yMm: number) => 1 + 0.002 * xMm - 0.001 * yMm;
  await app.goTo('Scan');

  await test.step('three points on a rim give the centre of a well', async () => {
    await page.getByLabel('Sample', { exact: true }).selectOption('slas-384');
    await wizard.next();
    await wizard.home();
    await page.getByLabel('Find it by').selectOption('rim');
    const [x, y] = demoWellCentreMm(0, 0);
    for (const [index, [dx, dy]] of [
      [3.43, 0],
      [0, 3.43],
      [-3.43, 0],
    ].entries()) {
      await byHand(x + dx, y + dy);
      await wizard.button(`Record point ${index + 1} of 3`).click();
      await expect(wizard.button(`Record point ${((index + 1) % 3) + 1} of 3`)).toBeVisible();
    }
    await expect(wizard.recorded('A1')).toContainText('X 14.750 mm, Y 11.000 mm');
    await expect(page.getByText('These points make a circle of 6.86 mm')).toBeVisible();
    // The ring that marks so small a well leaves its middle to be seen.
    const ringShare = () =>
      wizard.plate
        .locator('path[stroke-width]')
        .evaluate(
          (ring) => parseFloat(getComputedStyle(ring).strokeWidth) / ring.getBoundingClientRect().width,
        );
    await expect.poll(ringShare).toBeLessThan(0.22);
  });

  await test.step('more wells show that the plate is the wrong one, and the right one fits them', async () => {
    await page.getByLabel('Find it by').selectOption('centre');
    await byHand(...demoWellCentreMm(0, 11));
    await wizard.recordWell('A12');
    await byHand(...demoWellCentreMm(7, 0));
    await wizard.recordWell('H1');
    await expect(page.getByText('They do fit "96 wells (SLAS)"')).toBeVisible();
    await wizard.button('Back').click();
    await page.getByLabel('Sample', { exact: true }).selectOption('slas-96');
    await wizard.next();
    await expect(page.getByText('Turned by 0.30°. Fit error 0.000 mm.')).toBeVisible();
    await page.mouse.click(...(await wizard.plateSpot('H', '12')));
    await wizard.drive('Go to H12');
    expect(whereMm().slice(0, 2)).toEqual(demoWellCentreMm(7, 11).map((mm) => expect.closeTo(mm, 2)));
  });

  await test.step('a plane is fitted to the suggested focus points', async () => {
    await wizard.next();
    await wizard.field('Wells').fill('G11:H12');
    await wizard.next();
    await page.getByLabel("Disable the modules' other channels").check();
    await wizard.next();
    await wizard.choose('Plane');
    await expect(page.locator('circle[data-suggested]')).toHaveCount(4);
    if (process.env.SCREENSHOTS) await app.check('scan-focus-places');
    for (let point = 1; point <= 4; point++) {
      await wizard.drive('Go to the next place');
      const [x, y] = whereMm();
      await byHand(x, y, tiltedMm(x, y));
      await wizard.button('Record focus').click();
      await expect(wizard.recorded(`Point ${point}`)).toBeVisible();
      if (point === 3) await expect(page.getByText('a badly focused one would not show')).toBeVisible();
    }
    await expect(page.getByText(/passes within 0\.\d µm of every point/)).toBeVisible();
    await app.check('scan-focus-points');
    for (const kind of ['Curved', 'Fixed', 'Map', 'Plane']) await wizard.choose(kind);
    await expect(wizard.recorded('Point 4')).toBeVisible();
  });

  await test.step('a stall pauses the scan, and Runs offers to resume it once it is aborted', async () => {
    await wizard.next();
    await expect(wizard.plan).toContainText('Follows a plane');
    ascii.x.stall();
    await wizard.button('Start scan').click();
    await expect(wizard.status).toHaveText('Paused');
    await expect(page.getByRole('status').filter({ hasText: /stall/i })).toBeVisible();
    await page.keyboard.press('Escape');
    await expect(wizard.status).toHaveText('Scan aborted');
    await wizard.button('Show in Runs').click();
    await page.getByRole('button', { name: /^Resume/ }).click();
    await wizard.button('Resume run').click();
    await wizard.untilComplete();
    const rows = await wizard.exportCsv(join(tempDir, 'plate.csv'));
    expect(rows.map(({ well }) => well).join(' ')).toBe('G11 G12 H12 H11');
    for (const row of rows) {
      const well = parseWell(row.well);
      expect(Number(row['photodiode (V)'])).toBeCloseTo(demoWellVolts(well.row, well.column), 2);
      expect(Number(row.z_mm)).toBeCloseTo(tiltedMm(Number(row.x_mm), Number(row.y_mm)), 3);
    }
  });
});
