import { _electron, test as base, expect, type ElectronApplication, type Page } from '@playwright/test';
import type { BrowserWindow } from 'electron';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export { expect };

export interface LaunchOptions {
  demo?: boolean;
  benchFile?: string;
  /** Another app's, to start again where that one left off. */
  dataDir?: string;
  /** Otherwise the page is made 1366 × 768. */
  keepSize?: boolean;
  /** Gives the app Chromium's test camera. The app's own permissions still apply. */
  fakeCamera?: boolean;
}

const THEMES = ['light', 'dark'] as const;
const AXE = readFileSync('node_modules/axe-core/axe.min.js', 'utf8');

// Only the fallback's Node 18 lacks `getBuiltinModule`, and only the official Electron lacks a main module.
const ELECTRON_MODULE = `(process.getBuiltinModule
  ? process.getBuiltinModule('module').createRequire(process.execPath)('electron')
  : process.mainModule.require('electron'))`;

/** Nothing may depend on where the app starts, so that is an empty folder with an awkward name. */
const startFolder = () => mkdtempSync(join(tmpdir(), 'benchline Prüfstand '));

/** How to start the built app, as `npm test` and `npm run test:e2e` found it. */
export function electronCommand(): { executablePath: string; args: string[] } {
  if (!process.env.BENCHLINE_ELECTRON) throw new Error('Run this with `npm run test:e2e`.');
  return JSON.parse(process.env.BENCHLINE_ELECTRON);
}

/** The real app, in a real Electron. */
export class App {
  /** Errors that the page did not catch. Any of them fails the test. */
  readonly pageErrors: string[] = [];
  readonly exited: Promise<number | null>;

  constructor(
    readonly electron: ElectronApplication,
    readonly page: Page,
    readonly dataDir: string,
  ) {
    page.on('pageerror', (error) => this.pageErrors.push(error.stack ?? error.message));
    this.exited = new Promise((resolve) => electron.process().once('exit', resolve));
  }

  async goTo(screen: 'Devices' | 'Live' | 'Motion' | 'Scan' | 'Sequences' | 'Runs') {
    await this.page
      .getByRole('navigation', { name: 'Screens' })
      .getByRole('button', { name: screen })
      .click();
  }

  /** Runs a function in the main process. Playwright cannot hand over the `electron` module on Node 18 itself. */
  inMain<Argument, Result>(
    work: (electron: typeof import('electron'), argument: Argument) => Result | Promise<Result>,
    argument?: Argument,
  ): Promise<Result> {
    return this.electron.evaluate(`(${work})(${ELECTRON_MODULE}, ${JSON.stringify(argument)})`);
  }

  inWindow<Result>(work: (window: BrowserWindow) => Result | Promise<Result>): Promise<Result> {
    return this.electron.evaluate(
      `(${work})(${ELECTRON_MODULE}.BrowserWindow.getAllWindows().sort((a, b) => a.id - b.id)[0])`,
    );
  }

  async clickMenu(...labels: string[]) {
    await this.inMain(({ Menu }, labels) => {
      let item = { submenu: Menu.getApplicationMenu() };
      for (const label of labels)
        item = item.submenu.items.find((next) => next.label.replace('&', '') === label);
      item.click();
    }, labels);
  }

  /** The next file dialog, to open or to save, answers with this path; without one it is cancelled. */
  async answerNextDialog(path?: string) {
    await this.inMain(
      ({ dialog }, filePath) => {
        const { showOpenDialog, showSaveDialog } = dialog;
        const answer = async (_window, { defaultPath }) => {
          globalThis.offeredPath = defaultPath;
          Object.assign(dialog, { showOpenDialog, showSaveDialog });
          return { canceled: !filePath, filePath, filePaths: filePath ? [filePath] : [] };
        };
        Object.assign(dialog, { showOpenDialog: answer, showSaveDialog: answer });
      },
      path && resolve(path),
    );
  }

  /** What the dialog that was last answered had proposed. */
  lastOfferedName(): Promise<string> {
    return this.inMain(() => globalThis.offeredPath);
  }

  /** Fails on anything serious that axe-core finds. With SCREENSHOTS set, also saves a picture in each theme. */
  async check(name: string) {
    if (!(await this.page.evaluate('"axe" in window'))) await this.page.evaluate(AXE);
    for (const theme of process.env.SCREENSHOTS ? THEMES : THEMES.slice(0, 1)) {
      await this.#useTheme(theme);
      if (process.env.SCREENSHOTS) {
        mkdirSync(process.env.SCREENSHOTS, { recursive: true });
        await this.page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${theme}.png`) });
      }
      expect.soft(await this.#seriousViolations(), `axe-core on ${name}, ${theme}`).toEqual([]);
    }
    await this.#useTheme('light');
  }

  log() {
    const path = join(this.dataDir, 'logs', 'benchline.log');
    return existsSync(path) ? readFileSync(path, 'utf8') : '';
  }

  /** Quits as SIGTERM does, which asks nothing and leaves the bench safe. */
  async close() {
    await this.electron
      .evaluate(() => void setImmediate(() => process.emit('SIGTERM')))
      .catch(() => undefined);
    const giveUp = setTimeout(() => this.electron.process().kill('SIGKILL'), 20_000);
    await this.exited;
    clearTimeout(giveUp);
  }

  async #useTheme(colorScheme: (typeof THEMES)[number]) {
    await this.page.emulateMedia({ colorScheme });
    await expect(this.page.locator('html')).toHaveAttribute('data-mantine-color-scheme', colorScheme);
    // A colour caught half way through a transition has any contrast.
    await this.page.evaluate(async () => {
      for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
      for (const animation of document.getAnimations())
        if (animation instanceof CSSTransition) animation.finish();
    });
  }

  #seriousViolations(): Promise<string[]> {
    return this.page.evaluate(async () => {
      const { violations } = await window.axe.run({ resultTypes: ['violations'], preload: false });
      return violations
        .filter(({ impact }) => impact === 'serious' || impact === 'critical')
        .flatMap(({ id, nodes }) =>
          nodes.map((node) => `${id}: ${node.html.slice(0, 200)} ${node.failureSummary}`),
        );
    });
  }
}

export async function launchApp(
  dataDir: string,
  { demo, benchFile, keepSize, fakeCamera }: LaunchOptions = {},
  command = electronCommand(),
) {
  const cwd = startFolder();
  const electron = await _electron.launch({
    cwd,
    executablePath: command.executablePath,
    args: [
      ...command.args,
      `--data-dir=${dataDir}`,
      ...(demo ? ['--demo'] : []),
      ...(benchFile ? [`--bench=${resolve(benchFile)}`] : []),
      ...(fakeCamera ? ['--use-fake-device-for-media-stream'] : []),
      // A test display has no graphics card, and emulating one costs more than drawing without.
      '--disable-gpu',
    ],
  });
  const app = new App(electron, await electron.firstWindow(), dataDir);
  void app.exited.then(() => rmSync(cwd, { recursive: true, force: true, maxRetries: 5 }));
  app.page.setDefaultTimeout(30_000);
  if (!keepSize) await app.inWindow((window) => window.setContentSize(1366, 768));
  await app.page.getByRole('heading', { level: 1 }).waitFor();
  await expect(app.page.getByRole('banner')).not.toContainText('Connecting…');
  return app;
}

export const test = base.extend<{ tempDir: string; launch: (options?: LaunchOptions) => Promise<App> }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async tempDir({}, use) {
    const dir = mkdtempSync(join(tmpdir(), 'benchline-e2e-'));
    await use(dir);
    rmSync(dir, { recursive: true, force: true, maxRetries: 5 });
  },

  async launch({ tempDir }, use, testInfo) {
    const apps: App[] = [];
    await use(async (options = {}) => {
      const app = await launchApp(options.dataDir ?? join(tempDir, `data-${apps.length}`), options);
      apps.push(app);
      return app;
    });
    for (const [index, app] of apps.entries()) {
      if (testInfo.status !== testInfo.expectedStatus) {
        const path = testInfo.outputPath(`failure-${index}.png`);
        await app.page.screenshot({ path, timeout: 5000 }).catch(() => undefined);
        console.error(`A picture of the window: ${path}\n${app.log()}`);
      }
      await app.close();
    }
    expect(apps.flatMap((app) => app.pageErrors)).toEqual([]);
  },
});
