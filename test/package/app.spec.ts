import { listPackage } from '@electron/asar';
import { flipFuses, FuseV1Options, FuseVersion, getCurrentFuseWire } from '@electron/fuses';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEMO_CALIBRATION, demoWellVolts } from '../../main/simulator/demo-plate';
import { parseWell } from '../../shared/plate/wells';
import { WizardPage } from '../e2e/scan/wizard-page';
import { expect, launchApp } from '../e2e/support/app';
import { test } from '../e2e/support/served';

const BUILD = 'release/linux-unpacked';
const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'));

test.skip(process.platform !== 'linux', 'It looks for the Linux build.');

test('the build holds no package that is only for development or for the window', () => {
  const { packages } = readJson('package-lock.json');
  const nameOf = (path: string) => /node_modules\/((?:@[^/]+\/)?[^/@]+)$/.exec(path)?.[1];
  const allowed = Object.keys(packages).flatMap((path) => (packages[path].dev ? [] : nameOf(path)));
  const files = listPackage(join(BUILD, 'resources', 'app.asar'), { isPack: false });
  const packed = files.flatMap((path) => nameOf(path) ?? []);
  expect(packed).toEqual(expect.arrayContaining(['serialport', '@photostructure/sqlite']));
  expect(
    packed.filter((name) => !allowed.includes(name) || /react|mantine|recharts|zustand/.test(name)),
  ).toEqual([]);
  expect(new Set(files.map((path) => path.split('/')[1]))).toEqual(
    new Set(['node_modules', 'out', 'package.json', 'LICENSE']),
  );
});

test("the build holds this system's native modules, and no others", () => {
  const files = listPackage(join(BUILD, 'resources', 'app.asar'), { isPack: false });
  const natives = files.filter((path) => path.endsWith('.node'));
  expect(natives.map((path) => path.split('/prebuilds/')[1]).sort()).toEqual([
    expect.stringMatching(`^linux-${process.arch}/@photostructure.*glibc`),
    expect.stringMatching(`^linux-${process.arch}/@serialport.*glibc`),
  ]);
});

test('its fuses are set for release', async () => {
  const wire = await getCurrentFuseWire(join(BUILD, 'benchline-app'));
  const names = [
    'RunAsNode',
    'EnableNodeOptionsEnvironmentVariable',
    'EnableNodeCliInspectArguments',
    'OnlyLoadAppFromAsar',
  ];
  expect(names.map((name) => String.fromCharCode(wire[FuseV1Options[name]]))).toEqual(['0', '0', '0', '1']);
});

test('a copy outside the checkout scans through pseudo-terminals, exports and opens Help', async ({
  served,
  tempDir,
}) => {
  const executablePath = join(tempDir, 'copy', 'benchline-app');
  cpSync(BUILD, join(tempDir, 'copy'), { recursive: true });
  // Playwright reaches the main process through the inspector, so this copy has that one fuse back.
  await flipFuses(executablePath, {
    version: FuseVersion.V1,
    [FuseV1Options.EnableNodeCliInspectArguments]: true,
  });
  const protocol = join(tempDir, 'protocol.json');
  writeFileSync(
    protocol,
    JSON.stringify({
      ...readJson('examples/wells_96.json'),
      wells: ['A1:B3'],
      calibration: DEMO_CALIBRATION,
    }),
  );

  const args = process.getuid() === 0 ? ['--no-sandbox'] : [];
  const app = await launchApp(
    join(tempDir, 'data'),
    { benchFile: served.benchFile },
    { executablePath, args },
  );
  try {
    const isOld = await app.inMain(() => parseInt(process.versions.electron) < 45);
    expect(await app.inWindow((window) => window.title)).toBe(isOld ? 'Benchline (test build)' : 'Benchline');
    const wizard = new WizardPage(app);
    await app.goTo('Scan');
    await wizard.withFile('Open…', protocol);
    await expect(wizard.plan).toContainText('6 wells');
    await wizard.goToStep('Origin');
    await wizard.home();
    await wizard.start();
    await wizard.untilComplete();
    const rows = await wizard.exportCsv(join(tempDir, 'plate.csv'));
    expect(rows.map(({ well }) => well)).toEqual(['A1', 'A2', 'A3', 'B3', 'B2', 'B1']);
    for (const { well, 'photodiode (V)': volts } of rows) {
      const { row, column } = parseWell(well);
      expect(Number(volts), well).toBeCloseTo(demoWellVolts(row, column), 2);
    }

    const [manual] = await Promise.all([
      app.electron.waitForEvent('window'),
      app.clickMenu('Help', 'Manual'),
    ]);
    await expect(manual.getByRole('heading', { level: 1 })).toHaveText('Find and name devices');
    await expect(manual.getByRole('img', { name: 'The Devices screen' })).toHaveJSProperty(
      'naturalWidth',
      1366,
    );
  } finally {
    await app.close();
  }
});
