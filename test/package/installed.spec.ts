import { chromium } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, copyFileSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { demoWellCentreMm, demoWellVolts } from '../../main/simulator/demo-plate';
import { parseWell } from '../../shared/plate/wells';
import { DevicesPage } from '../e2e/devices/devices-page';
import { WizardPage } from '../e2e/scan/wizard-page';
import { expect, launchApp } from '../e2e/support/app';
import { test } from '../e2e/support/served';
import { installDeb, isRoot, purgeDeb, whyNotToInstall, withoutCheckout } from './deb';
import { plateFiles } from './plate-files';

const GAUGE_1 = 3;
const NOBODY = 65534;

const obstacle = whyNotToInstall();
test.skip(obstacle !== undefined, obstacle);

let executable: string;
test.beforeAll(() => void (executable = installDeb()));
test.afterAll(() => {
  purgeDeb();
  expect(existsSync(dirname(executable))).toBe(false);
});

test('untouched, it starts for an ordinary user with the sandbox on', async () => {
  // Not under TMPDIR, which may be closed to other users.
  const home = mkdtempSync('/tmp/benchline Prüfstand ');
  const authority = join(home, 'Xauthority');
  copyFileSync(process.env.XAUTHORITY, authority);
  for (const path of [home, authority]) chmodSync(path, 0o777);
  const child = spawn(executable, ['--demo', '--disable-gpu', '--remote-debugging-port=0'], {
    cwd: home,
    env: { PATH: '/usr/bin:/bin', HOME: home, DISPLAY: process.env.DISPLAY, XAUTHORITY: authority },
    stdio: ['ignore', 'ignore', 'pipe'],
    ...(isRoot && { uid: NOBODY, gid: NOBODY }),
  });
  const exited = once(child, 'exit');
  let errors = '';
  child.stderr.on('data', (text) => (errors += text));
  try {
    await expect.poll(() => errors).toMatch(/ws:\S+\n/);
    const browser = await chromium.connectOverCDP(/ws:\S+/.exec(errors)[0], { noDefaults: true });
    const [context] = browser.contexts();
    const page = context.pages()[0] ?? (await context.waitForEvent('page'));
    await page.getByRole('navigation', { name: 'Screens' }).getByRole('button', { name: 'Live' }).click();
    await page.getByRole('button', { name: 'Record', exact: true }).click();
    await expect(page.getByText(/, \d\d+ rows/)).toBeVisible();
    child.kill('SIGTERM');
    expect(await exited).toEqual([0, null]);
  } finally {
    child.kill('SIGKILL');
    await exited;
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
});

test('with no checkout in reach, it does the whole job', async ({ served, tempDir }, testInfo) => {
  const { world, config } = served;
  const [modulePort, stagePort] = config.lines.map(({ endpoint }) => endpoint);
  const files = plateFiles(tempDir);
  console.log(`Labware and plate map: ${files.origin}`);

  const app = await launchApp(join(tempDir, 'data'), {}, await withoutCheckout(executable, tempDir));
  const { page } = app;
  const wizard = new WizardPage(app);
  const protocolPath = join(tempDir, 'Prüfung.json');

  async function importFile(path: string) {
    await wizard.withFile('Import a file…', path);
    await wizard.button('Import').click();
    await expect(page.getByRole('dialog')).toBeHidden();
  }

  function expectWells(rows: Record<string, string>[], count: number) {
    expect([rows.length, new Set(rows.map(({ well }) => well)).size]).toEqual([count, count]);
    for (const cells of rows) {
      const { row, column } = parseWell(cells.well);
      expect(Number(cells['photodiode (V)']), cells.well).toBeCloseTo(demoWellVolts(row, column), 2);
      expect([Number(cells.x_mm), Number(cells.y_mm)], cells.well).toEqual([
        expect.closeTo(15 + 9 * column, 2),
        expect.closeTo(11 + 9 * row, 2),
      ]);
      expect(cells, cells.well).toMatchObject(files.labelsOf(row, column));
    }
  }

  try {
    const seen = await app.inMain(({ app }, checkout) => {
      const fs = process.getBuiltinModule?.('fs') ?? process.mainModule.require('fs');
      return { appPath: app.getAppPath(), checkout: fs.readdirSync(checkout) };
    }, process.cwd());
    expect(seen).toEqual({ appPath: join(dirname(executable), 'resources', 'app.asar'), checkout: [] });

    await test.step('find the devices and name their channels', async () => {
      const devices = new DevicesPage(app);
      await page.getByRole('button', { name: 'Find my devices' }).click();
      for (const port of [modulePort, stagePort]) await devices.choosePort(port);
      await devices.press('Find devices');
      for (const port of [modulePort, stagePort]) await devices.addFound(port);
      await devices.nameChannels('I-7017 at address 1', {
        'Input 0': 'photodiode',
        'Input 3': 'gauge 1',
      });
      await devices.nameChannels('I-7060 at address 2', { 'Relay 3': 'valve' });
    });

    await test.step('import labware and a plate map', async () => {
      await app.goTo('Scan');
      await importFile(files.labware);
      await expect(page.getByRole('main')).toContainText(files.plateName);
      await importFile(files.map);
      await expect(wizard.button('Remove the map')).toBeVisible();
    });

    await test.step('jog to A1 and record it', async () => {
      await wizard.goToStep('Origin');
      await wizard.home();
      const [xMm, yMm] = demoWellCentreMm(0, 0);
      for (const [axis, steps] of Object.entries({ x: Math.round(xMm), y: Math.round(yMm) })) {
        for (let step = 1; step <= steps; step++) {
          await wizard.button(`Jog ${axis} plus`).click();
          await expect(page.getByLabel(`Position of ${axis}`, { exact: true })).toHaveText(`${step}.0000 mm`);
          await expect(page.getByRole('banner')).not.toContainText('moving');
        }
      }
      await wizard.recordWell('A1');
    });

    await test.step('save a protocol of two wells, then scan them all and export', async () => {
      await wizard.goToStep('Acquisition');
      await page.getByLabel("Disable the modules' other channels").check();
      await wizard.goToStep('Wells');
      await wizard.field('Wells').fill('B2:B3');
      await wizard.withFile('Save…', protocolPath);
      await expect(page.getByText(`Saved ${protocolPath}`)).toBeVisible();
      await wizard.field('Wells').fill('A1:H12');
      await wizard.start();
      await wizard.untilComplete(300_000);
      expectWells(await wizard.exportCsv(join(tempDir, 'plate.csv')), 96);
    });

    await test.step('open the saved protocol, and scan with it', async () => {
      await wizard.withFile('Open…', protocolPath);
      await expect(wizard.plan).toContainText('2 wells');
      await wizard.start();
      await expect(page.getByText('2 of 2 wells')).toBeVisible();
      await wizard.untilComplete();
      const rows = await wizard.exportCsv(join(tempDir, 'two.csv'));
      expectWells(rows, 2);
      expect(rows.map(({ well }) => well).sort()).toEqual(['B2', 'B3']);
    });

    await test.step('open a sequence, run it and export', async () => {
      const steps = [
        { step: 'read', channels: ['gauge 1'] },
        { step: 'set', output: 'valve', value: true },
        { step: 'read', channels: ['gauge 1'] },
        { step: 'set', output: 'valve', value: false },
      ];
      const [path, csv] = [join(tempDir, 'sequence.json'), join(tempDir, 'sequence.csv')];
      writeFileSync(path, JSON.stringify({ format: 'benchline-sequence', version: 1, name: 'Valve', steps }));
      world.voltages.setSource(GAUGE_1, (atMs) => (world.relays.output(3, atMs) ? 7.5 : 2.5));
      await app.goTo('Sequences');
      await wizard.withFile('Open…', path);
      await wizard.button('Run').click();
      await expect(page.getByRole('region', { name: 'Run' }).getByText('Completed')).toBeVisible();
      const rows = await wizard.exportCsv(csv);
      expect(rows.map((row) => row['gauge 1 (V)'])).toEqual(['2.5', '7.5']);
      expect(served.valveIsOpen()).toBe(false);
    });

    await test.step('an update under the running app leaves it able to make the bench safe', async () => {
      await app.goTo('Live');
      await page.getByRole('switch', { name: 'valve' }).click();
      await expect.poll(served.valveIsOpen).toBe(true);
      installDeb();
      await app.close();
      expect([await app.exited, served.valveIsOpen()]).toEqual([0, false]);
    });
    expect(app.pageErrors).toEqual([]);
  } catch (error) {
    await page.screenshot({ path: testInfo.outputPath('failure.png'), timeout: 5000 }).catch(() => undefined);
    console.error(app.log());
    throw error;
  } finally {
    await app.close();
  }
});
