import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import writeWorkbook from 'write-excel-file/node';
import { DEMO_PROTOCOL } from '../../../main/scan/demo-protocol';
import { elisaWellPgPerMl } from '../../../main/simulator/elisa-plate';
import { holdNextScan } from '../scan/hold-scan';
import { WizardPage } from '../scan/wizard-page';
import { expect, test } from '../support/app';

/** The wizard, with what the plate's own screens add. */
class PlatePage extends WizardPage {
  written(well: string) {
    return this.plate.locator(`[data-well="${well}"]`);
  }

  spot(well: string) {
    return this.plateSpot(well[0], well.slice(1));
  }

  async drag(from: string, to = from) {
    await this.page.mouse.move(...(await this.spot(from)));
    await this.page.mouse.down();
    await this.page.mouse.move(...(await this.spot(to)));
    await this.page.mouse.up();
  }

  pick(list: string, label: string) {
    return this.page.getByRole('combobox', { name: list, exact: true }).selectOption({ label });
  }

  async mark(from: string, to: string, role: string, fields: Record<string, string> = {}) {
    await this.drag(from, to);
    await this.pick('Mark the chosen wells as', role);
    for (const [name, text] of Object.entries(fields)) await this.field(name).fill(text);
    await this.page.getByRole('button', { name: /^Mark \d+ wells?$/ }).click();
  }

  row(table: string, text: string) {
    return this.page
      .getByRole('table', { name: table, exact: true })
      .getByRole('row')
      .filter({ has: this.page.getByRole('cell', { name: text, exact: true }) });
  }

  async startHomed() {
    await this.start();
    await this.dialog.getByRole('button', { name: 'Home and go on' }).click();
  }
}

test('lays out an ELISA by clicking, scans it, and reports the simulated concentrations', async ({
  launch,
  tempDir,
}) => {
  const app = await launch({ demo: true });
  const { page } = app;
  const wizard = new PlatePage(app);
  /** Samples 1 to 8 are in columns 3 and 4, and the last is marked as diluted tenfold. */
  const expectSamples = (found: number[]) => {
    expect(found).toHaveLength(8);
    found.forEach((pgPerMl, row) =>
      expect(
        Math.abs(pgPerMl / (elisaWellPgPerMl(row, 2) * (row === 7 ? 10 : 1)) - 1),
        `Sample ${row + 1}`,
      ).toBeLessThan(0.02),
    );
  };

  await test.step('of the preset, only the origin and the lamp are kept', async () => {
    await app.goTo('Scan');
    await wizard.startFrom(/^ELISA/);
    await expect(wizard.written('H12')).toHaveText('S40');
    await wizard.button('Remove the map').click();
    await wizard.next();
    await expect(wizard.recorded('A1')).toContainText('X 19.250 mm, Y 15.500 mm');
    await expect(page.getByText('ELISA plate has A1 at X 19.250 mm, Y 15.500 mm')).toBeVisible();
    await wizard.goToStep('Wells');
    await wizard.field('Wells').fill('A1:H4');
    await wizard.choose('Analysis');
    await wizard.button('Remove the analysis').click();
  });

  await test.step('standards, blanks and samples are marked, with a wrong turn undone', async () => {
    await wizard.choose('Plate map');
    await wizard.mark('A1', 'G2', 'Standards', { First: '1000', Unit: 'pg/mL', Replicates: '2' });
    await expect(wizard.written('B2')).toHaveText('500');
    await wizard.mark('G1', 'H2', 'Blank');
    await wizard.button('Undo').click();
    await expect(wizard.written('G1')).toHaveText('15.6');
    await wizard.mark('H1', 'H2', 'Blank');
    await wizard.drag('A3', 'G5');
    await wizard.pick('Mark the chosen wells as', 'Samples');
    await expect(page.getByText('Row A has 3 chosen wells, which cannot make sets of 2')).toBeVisible();
    await wizard.button('Choose none').click();
    await wizard.mark('A3', 'G4', 'Samples');
    await wizard.drag('H3', 'H4');
    await wizard.field('Diluted').fill('10');
    await app.check('plate-map-editor');
    await wizard.button('Mark 2 wells').click();
    await expect(wizard.written('H4')).toHaveText('S8');
    await wizard.choose('Analysis');
    await page.getByRole('checkbox', { name: 'absorbance' }).check();
    await app.check('plate-analysis');
  });

  await test.step('the scan ends in concentrations with no further click', async () => {
    await wizard.startHomed();
    await wizard.untilComplete();
    await expect(wizard.row('Samples', 'Sample 8')).toContainText('H3:H4');
    await expect(page.getByRole('region', { name: 'Results' }).getByText('not complete')).toBeHidden();
    await app.check('plate-results');
    const rows = await wizard.exportCsv(join(tempDir, 'elisa.csv'));
    const third = rows.filter(({ well }) => /^.3$/.test(well)).sort((a, b) => a.well.localeCompare(b.well));
    expectSamples(third.map((row) => Number(row['concentration (pg/mL)'])));
  });

  await test.step('a well is left out with its reason, which the run keeps', async () => {
    await wizard.button('Show in Runs').click();
    await expect(wizard.row('Samples', 'Sample 2')).toBeVisible();
    await expect(
      page.getByRole('table', { name: 'Wells', exact: true }).getByRole('columnheader'),
    ).toContainText(['Well', 'Role', 'Value (OD)', 'Flags']);
    const chosen = page.getByRole('region', { name: 'Chosen run' });
    expect(
      await chosen.evaluate((card) => card.scrollHeight - card.clientHeight),
      'a second scroll bar',
    ).toBe(0);
    await page.mouse.dblclick(...(await wizard.spot('B3')));
    await expect(wizard.button('Leave out')).toBeDisabled();
    await wizard.field('Why leave it out?').fill('<i>bubble</i>');
    await wizard.button('Leave out').click();
    await expect(wizard.row('Wells', 'B3')).toContainText('left out: <i>bubble</i>');
    await expect(wizard.row('Samples', 'Sample 2').getByRole('cell').nth(2)).toHaveText('1');
    if (process.env.SCREENSHOTS) await app.check('runs-results');
  });

  await test.step('the report has them within 2%', async (step) => {
    const text = await wizard.report(join(process.env.SCREENSHOTS ?? tempDir, 'elisa.pdf'));
    step.skip(!text, 'Reading the PDF takes pdftotext (poppler-utils).');
    const lines = [...text.matchAll(/^ *Sample \d +[A-H]3:[A-H]4 +(\d) +([\d. e-]+)/gm)];
    // After n come the mean, then the SD and CV of two wells, and then the dilution and the concentration.
    expectSamples(lines.map(([, n, numbers]) => Number(numbers.trim().split(/ +/)[n === '2' ? 4 : 2])));
    expect(text).toContain('B3 is left out of the analysis: <i>bubble</i>');
    expect(text).toMatch(/Well +Role +Group/);
  });

  await test.step('until the blanks are read, Results says to wait and crosses nothing out', async () => {
    await app.goTo('Scan');
    const release = await holdNextScan(app);
    await wizard.button('Run again').click();
    await wizard.button('Pause').click();
    await release();
    await expect(wizard.status).toHaveText('Paused');
    await wizard.choose('Results');
    await expect(page.getByRole('region', { name: 'Results' })).toHaveText(/^Results appear here once/);
  });

  await test.step('after a crash, Review points to the interrupted scan', async () => {
    app.electron.process().kill('SIGKILL');
    await app.exited;
    const again = new PlatePage(await launch({ demo: true, dataDir: app.dataDir }));
    await again.app.goTo('Scan');
    await again.button('Resume it in Runs').click();
    await again.button('Resume').click();
    await expect(again.plan).toContainText('in all, with what is already read');
    await expect(again.button('Resume run')).toBeEnabled();
  });
});

test('checks an import, follows kinetics, and corrects the labels of the finished run', async ({
  launch,
  tempDir,
}) => {
  const app = await launch({ demo: true });
  const { page } = app;
  const wizard = new PlatePage(app);

  await test.step('a workbook asks for its sheet and its well column, and shows the result first', async () => {
    const [protocol, workbook] = [join(tempDir, 'kinetics.json'), join(tempDir, 'map.xlsx')];
    writeFileSync(
      protocol,
      JSON.stringify({ ...DEMO_PROTOCOL, wells: ['A1:B2'], repeat: { times: 3, everyMin: 0.02 } }),
    );
    const data = [
      ['From', 'To', 'Drug'],
      ['C1', 'A1', 'Urea'],
      ['C2', 'A2', 'Salt'],
    ];
    await writeWorkbook([
      { sheet: 'Notes', data: [['Monday']] },
      { sheet: 'Map', data },
    ]).toFile(workbook);
    await app.goTo('Scan');
    await wizard.withFile('Open…', protocol);
    await expect(wizard.plan).toBeVisible();
    await wizard.goToStep('Sample');
    await wizard.withFile('Import a file…', workbook);
    await expect(wizard.dialog).toContainText('It has 2 sheets');
    await wizard.pick('Sheet', 'Map');
    await expect(wizard.dialog).toContainText('could have its wells under "From" or under "To"');
    await expect(wizard.button('Import')).toBeDisabled();
    await wizard.pick('The wells are in', 'From');
    await expect(wizard.written('C1')).toHaveText('A1');
    await wizard.pick('The wells are in', 'To');
    await expect(wizard.written('A1')).toHaveText('C1');
    await wizard.pick('Label shown', 'Drug');
    await expect(wizard.written('A2')).toHaveText('Salt');
    await app.check('plate-import');
    await wizard.button('Import').click();
  });

  await test.step('each well gets a curve of its own while the scan runs', async () => {
    await wizard.startHomed();
    await wizard.choose('Kinetics');
    const curves = wizard.plate.locator('[data-small-curves]');
    await expect(curves).toHaveAttribute('d', /^(M[^ML]+L[^ML]+L[^ML]+){4}$/, { timeout: 90_000 });
    await wizard.untilComplete();
    await wizard.drag('A1');
    await wizard.drag('B2');
    await expect(page.locator('[data-curve]')).toHaveCount(2);
    await expect(wizard.row('Compared wells', 'A1').getByRole('cell').last()).toHaveText(/^8\.2[45]/);
    await app.check('plate-kinetics');
    await wizard.pick('Shown in each well', 'End point');
    await expect(wizard.written('A2')).toHaveText('6.25');
    await wizard.button('Scale').click();
    await wizard.field('Lightest at').fill('7');
    await expect(page.getByRole('group', { name: 'Colour scale' })).toContainText('≥ 7 V');
  });

  await test.step('the report draws the curves, and says their scale', async (step) => {
    const text = await wizard.report(join(process.env.SCREENSHOTS ?? tempDir, 'kinetics.pdf'));
    step.skip(!text, 'Reading the PDF takes pdftotext (poppler-utils).');
    expect(text).toContain('Kinetics of photodiode');
    expect(text).toMatch(/Every well is drawn from 5\.7\d* to 8\.2\d* V, over/);
  });

  await test.step('pasted labels reach the export, and the readings stay', async () => {
    const before = await wizard.exportCsv(join(tempDir, 'before.csv'));
    await wizard.button('Show in Runs').click();
    await page.getByRole('tab', { name: 'Plate map' }).click();
    await app.inMain(({ clipboard }) => clipboard.writeText('Water\t=1+1\r\n'));
    await wizard.drag('B1');
    await wizard.button('Paste…').click();
    await wizard.field('Heading for these labels').fill('drug');
    await expect(wizard.written('B2')).toHaveText('=1+1');
    await wizard.button('Import').click();
    await expect(wizard.dialog).toBeHidden();
    await expect(wizard.written('B1')).toHaveText('Water');
    await page.getByRole('tab', { name: 'Events' }).click();
    await page.getByRole('tab', { name: 'Plate map' }).click();
    if (process.env.SCREENSHOTS) await app.check('runs-plate-map');
    await wizard.button('Save changes').dblclick();
    await expect(wizard.button('Discard changes')).toBeDisabled();
    await page.getByRole('tab', { name: 'Events' }).click();
    await expect(
      page.getByRole('cell', { name: 'Labels changed. B1: Drug "Water"; B2: Drug "=1+1"' }),
    ).toHaveCount(1);
    const after = await wizard.exportCsv(join(tempDir, 'after.csv'));
    expect(after.slice(0, 4).map(({ Drug }) => Drug)).toEqual(['Urea', 'Salt', "'=1+1", 'Water']);
    expect(after.map((row) => row['photodiode (V)'])).toEqual(before.map((row) => row['photodiode (V)']));
  });
});
