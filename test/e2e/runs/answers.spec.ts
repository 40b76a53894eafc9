import { spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import readXlsxFile from 'read-excel-file/node';
import { expect } from '../support/app';
import { test } from '../support/served';

const GAUGE_2 = 4;
/** Too long for a page's foot, where it must not push "Simulated" off the paper. */
const NAME =
  '<i>Gauge</i> against set point, upwards from zero, after the flange and both seals were changed';
const OPERATOR = '<b>=1+1</b> & "night"';

/** Each page's words, by poppler's reader. Undefined where that is not installed. */
function pagesOf(pdf: string): string[] | undefined {
  const { stdout } = spawnSync('pdftotext', ['-layout', pdf, '-'], { encoding: 'utf8' });
  return stdout
    ?.split('\f')
    .slice(0, -1)
    .map((page) => page.replace(/\s+/g, ' '));
}

test('plots the gauge against the set point, and hands it to the supervisor', async ({
  served,
  launch,
  tempDir,
}) => {
  const { voltages, analogOutput } = served.world;
  let gain = 0.5;
  voltages.setSource(GAUGE_2, () => 0.25 + gain * analogOutput.output(0));
  const app = await launch({ benchFile: served.benchFile });
  const { page } = app;
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const chosen = page.getByRole('region', { name: 'Chosen run' });
  /** Points, slope, intercept and R², as the table under the chart has them. */
  const fits = async () => {
    const rows = await page.getByRole('table', { name: 'Series' }).locator('tbody tr').allInnerTexts();
    return rows.map((row) => row.split('\t').slice(1).map(parseFloat));
  };
  const line = (points: unknown, slope: number) => [
    points,
    expect.closeTo(slope, 3),
    expect.closeTo(0.25, 2),
    expect.closeTo(1, 4),
  ];
  const save = async (name: string, click: () => Promise<void>) => {
    const path = join(tempDir, name);
    await app.answerNextDialog(path);
    await click();
    await expect(page.getByText(path)).toBeVisible({ timeout: 30_000 });
    if (process.env.SCREENSHOTS) copyFileSync(path, join(process.env.SCREENSHOTS, name));
    return path;
  };

  await test.step('a sweep draws itself as X-Y while it runs', async () => {
    await app.goTo('Sequences');
    await button('Gauge against set point').click();
    await page.getByLabel('Name of the sequence').fill(NAME);
    await page.getByLabel('Operator').fill(OPERATOR);
    await button('Run').click();
    await expect(page.getByRole('figure', { name: 'X-Y chart' })).toBeVisible();
    await expect(page.getByRole('region', { name: 'Run' })).toContainText('Completed', { timeout: 60_000 });
    await expect.poll(fits).toEqual([line(11, 0.5)]);
    if (process.env.SCREENSHOTS) await app.check('sweep-done');
    gain = 0.75;
    await button('Run').click();
    await expect.poll(fits, { timeout: 60_000 }).toEqual([line(11, 0.75)]);
    await expect(page.getByRole('region', { name: 'Run' })).toContainText('Completed');
  });

  await test.step('Runs opens it as X-Y, and lays the earlier run over it', async () => {
    await app.goTo('Runs');
    await expect(chosen.getByLabel('X axis')).toHaveValue('setpoint');
    await expect(chosen.getByLabel('Y axis')).toHaveValue('gauge 2');
    await chosen.getByPlaceholder('Compare with other runs').click();
    await page.getByRole('option', { name: /^Run 1/ }).click();
    await chosen.getByRole('heading').click();
    await expect.poll(fits).toEqual([line(11, 0.75), line(11, 0.5)]);
    await app.check('runs-xy');
    const picture = await save('chart.png', () => button('Save PNG').click());
    expect(readFileSync(picture).subarray(1, 4).toString()).toBe('PNG');
    expect(await app.lastOfferedName()).toMatch(/ run 2 \(simulated\)\.png$/);
  });

  await test.step('the workbook has dates, numbers and text', async () => {
    const loaded = () =>
      app.electron.evaluate(
        `Object.keys((process.getBuiltinModule?.('module') ?? process.mainModule.constructor)._cache).join()`,
      );
    expect(await loaded(), 'Start-up must not pay for these').not.toMatch(/excel-file|fflate/);
    await button('Report').click();
    await page.getByRole('menuitem', { name: 'Excel workbook…' }).click();
    await page.getByLabel("Add a column for each output's state").check();
    if (process.env.SCREENSHOTS) await app.check('runs-workbook');
    const sheets = await readXlsxFile(await save('run.xlsx', () => button('Export').click()));
    expect(await loaded()).toMatch(/write-excel-file/);
    const sheet = (name: string) => sheets.find(({ sheet }) => sheet === name).data;
    const [headings, ...rows] = sheet('Readings');
    expect(headings.slice(0, 7).join()).toBe('time,elapsed_s,setpoint (V),gauge 2 (V),valve,lamp,pump');
    expect(rows.map((row) => row.slice(0, 7))).toEqual(
      Array.from({ length: 11 }, (_, volts) => [
        expect.any(Date),
        expect.any(Number),
        volts,
        expect.closeTo(0.25 + 0.75 * volts, 2),
        ...[0, 0, 0],
      ]),
    );
    expect(sheet('Run')).toContainEqual(['Operator', OPERATOR]);
  });

  await test.step('the report says who, on what, and with which result', async (step) => {
    await button('Report').click();
    const pdf = await save('run.pdf', () => page.getByRole('menuitem', { name: 'PDF report…' }).click());
    expect(readFileSync(pdf).subarray(0, 5).toString()).toBe('%PDF-');
    const pages = pagesOf(pdf);
    step.skip(!pages, 'Reading the PDF takes pdftotext (poppler-utils).');
    const text = pages.join(' ');
    for (const words of [
      'Run 2: <i>Gauge</i>',
      `Operator ${OPERATOR}`,
      'gauge 2 against setpoint',
      'I-7017',
      served.config.name,
    ])
      expect(text).toContain(words);
    const slopes = [...text.matchAll(/ 11 ([\d.]+) ±/g)].map(([, slope]) => Number(slope));
    expect(slopes).toEqual([expect.closeTo(0.75, 3), expect.closeTo(0.5, 3)]);
    pages.forEach((words, index) =>
      expect(words).toContain(`Simulated Page ${index + 1} of ${pages.length}`),
    );
  });

  await test.step('Live plots it too, from values set by hand', async () => {
    await app.goTo('Live');
    await page.getByText('X-Y', { exact: true }).click();
    await page.getByLabel('Y axis').selectOption('gauge 2');
    await expect(page.getByLabel('X axis')).toHaveValue('setpoint');
    await page.getByText('10 s', { exact: true }).click();
    await page.getByRole('textbox', { name: 'New value for setpoint' }).fill('4');
    await button('Set setpoint').click();
    await expect.poll(fits, { timeout: 30_000 }).toEqual([line(expect.any(Number), 0.75)]);
    await app.check('live-xy');
  });

  await test.step('the operator is there after a restart', async () => {
    await app.close();
    const again = await launch({ benchFile: served.benchFile, dataDir: app.dataDir });
    await again.goTo('Live');
    await again.page.getByRole('button', { name: 'Recording options' }).click();
    await expect(again.page.getByLabel('Operator')).toHaveValue(OPERATOR);
  });
});
