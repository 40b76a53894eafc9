import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { RunStore } from '../../../main/runs/store';
import { expect, type App } from '../support/app';
import { test } from '../support/served';

const GAUGE_1 = 3;

function firstRun({ dataDir }: App) {
  const store = new RunStore(dataDir);
  try {
    const run = store.get(1);
    return { ...run, events: [...store.events(run)].map(({ text }) => text) };
  } finally {
    store.close();
  }
}

/** Through Electron, since Playwright gives up on a page that has crashed. */
const inPage = (app: App, script: string) =>
  app.inMain(
    ({ BrowserWindow }, script) => BrowserWindow.getAllWindows()[0].webContents.executeJavaScript(script),
    script,
  );

const openValve = (app: App) => inPage(app, 'benchline.calls.live.setOutput({ name: "valve", value: true })');

/** At this speed the travel lasts two minutes. */
async function creep(app: App, x: { isMoving: boolean }) {
  await inPage(app, 'benchline.calls.motion.home({ axes: ["x"] })');
  await inPage(app, 'void benchline.calls.motion.moveAtSpeed({ axis: "x", speedPerS: 1 })');
  await expect.poll(() => x.isMoving).toBe(true);
}

async function record(app: App) {
  await app.goTo('Live');
  await app.page.getByRole('button', { name: 'Record', exact: true }).click();
  await expect(app.page.getByRole('banner')).toContainText('Recording');
}

test('a recording and its alarm outlast whatever happens to the window', async ({ served, launch }) => {
  let volts = 1;
  served.world.voltages.setSource(GAUGE_1, () => volts);
  served.setAlarm('gauge 1', { high: 5, set: { output: 'valve', value: false } });
  const app = await launch({ benchFile: served.benchFile });
  const keptAwake = () =>
    app.inMain(({ powerSaveBlocker }) => [0, 1, 2].some((id) => powerSaveBlocker.isStarted(id)));
  const alarmsSoFar = () => firstRun(app).events.filter((text) => text.includes('no longer too high')).length;

  /** Opens the valve, harms the window, and expects the alarm to shut the valve and the run to grow. */
  const survives = (title: string, harm: () => Promise<unknown>) =>
    test.step(title, async () => {
      const [alarms, { rowCount }] = [alarmsSoFar(), firstRun(app)];
      await openValve(app);
      expect(served.valveIsOpen()).toBe(true);
      await harm();
      volts = 6;
      await expect.poll(served.valveIsOpen).toBe(false);
      volts = 1;
      await expect.poll(alarmsSoFar).toBe(alarms + 1);
      expect(firstRun(app).status).toBe('running');
      expect(firstRun(app).rowCount).toBeGreaterThan(rowCount);
    });

  expect(await keptAwake()).toBe(false);
  await record(app);
  expect(await keptAwake()).toBe(true);

  await survives('reloaded', () => app.page.reload());
  await expect(app.page.getByRole('button', { name: 'Stop recording' })).toBeVisible();
  await expect(app.page.getByRole('banner')).toContainText('3 lines connected');

  // A test display has no window manager to minimise it, so it is hidden as well.
  await survives('minimised', () => app.inWindow((window) => [window.minimize(), window.hide()]));
  await app.inWindow((window) => window.show());

  await survives('asleep and woken', () =>
    app.inMain(({ powerMonitor }) => ['suspend', 'resume'].map((name) => powerMonitor.emit(name))),
  );
  expect(firstRun(app).events).toEqual(expect.arrayContaining(['The PC went to sleep.', 'The PC woke up.']));

  await test.step('going to sleep stops a stage that is moving', async () => {
    await creep(app, served.world.ascii.x);
    await app.inMain(({ powerMonitor }) => powerMonitor.emit('suspend'));
    await expect.poll(() => served.world.ascii.x.isMoving).toBe(false);
    await expect.poll(() => firstRun(app).events).toContain('Stopped because the PC went to sleep.');
  });

  await test.step('Esc stops all while the page is hung', async () => {
    await openValve(app);
    await inPage(app, 'void setTimeout(() => { for (;;); })');
    await expect(async () => {
      await app.inWindow(({ webContents }) =>
        webContents.sendInputEvent({ type: 'keyDown', keyCode: 'Escape' }),
      );
      await expect.poll(served.valveIsOpen, { timeout: 2000 }).toBe(false);
    }).toPass();
  });

  const crash = async () => {
    await app.inWindow(({ webContents }) => {
      process.kill(webContents.getOSProcessId(), 'SIGKILL');
      return new Promise((resolve) => webContents.once('did-finish-load', () => resolve(true)));
    });
  };
  await crash();
  await survives('crashed', crash);
  await expect.poll(() => inPage(app, 'document.querySelector("header")?.innerText')).toContain('Recording');
  expect(app.log()).toContain("The window's process ended");

  await test.step('quitting asks first, and then leaves the bench safe', async () => {
    const closeAnswering = (response: number) =>
      app.inMain(({ BrowserWindow, dialog }, response) => {
        return new Promise((resolve) => {
          dialog.showMessageBox = async (_window, { message }) => {
            resolve(message);
            await new Promise((wait) => setTimeout(wait, 200));
            return { response };
          };
          BrowserWindow.getAllWindows()[0].close();
        });
      }, response);
    await openValve(app);
    expect(await closeAnswering(0)).toBe('Stop the run and quit?');
    const { rowCount } = firstRun(app);
    await expect.poll(() => firstRun(app).rowCount).toBeGreaterThan(rowCount + 10);
    expect(served.valveIsOpen()).toBe(true);
    await closeAnswering(1);
    expect(await app.exited).toBe(0);
    expect(served.valveIsOpen()).toBe(false);
    expect(['completed', 'aborted']).toContain(firstRun(app).status);
  });
});

for (const signal of ['SIGTERM', 'SIGINT'] as const) {
  test(`${signal} stops the axes and leaves the outputs safe, without asking`, async ({ served, launch }) => {
    test.skip(process.platform === 'win32', 'Windows has no signals.');
    const app = await launch({ benchFile: served.benchFile });
    await inPage(app, 'benchline.calls.runs.record({})');
    await openValve(app);
    expect(served.valveIsOpen()).toBe(true);
    await creep(app, served.world.ascii.x);
    app.electron.process().kill(signal);
    expect(await app.exited).toBe(0);
    await expect.poll(() => served.world.ascii.x.isMoving).toBe(false);
    expect(served.valveIsOpen()).toBe(false);
    expect(['completed', 'aborted']).toContain(firstRun(app).status);
  });
}

test('a shutdown waits until the bench is safe, and a start after a kill offers to make it so', async ({
  served,
  launch,
}) => {
  const { relays } = served.world;
  const onRelays = () => [0, 1, 2, 3].filter((relay) => relays.output(relay));
  const switchOn = async (app: App) => {
    for (const name of ['lamp', 'pump', 'valve'])
      await inPage(app, `benchline.calls.live.setOutput({ name: "${name}", value: true })`);
    expect(onRelays()).toHaveLength(3);
  };
  const warning = (app: App) => app.page.getByRole('alert').filter({ hasText: 'last ended without' });

  const killed = await launch({ benchFile: served.benchFile });
  const { dataDir } = killed;
  await switchOn(killed);
  await killed.goTo('Sequences');
  const storage = join(dataDir, 'window', 'Local Storage', 'leveldb');
  const stored = () => readdirSync(storage).map((file) => readFileSync(join(storage, file), 'latin1'));
  // Chromium writes the first change soon by itself, and later ones at its leisure.
  for (const name of ['First draft', 'Second draft']) {
    await killed.page.getByLabel('Name of the sequence').fill(name);
    await expect.poll(() => stored().join()).toContain(name);
  }
  killed.electron.process().kill('SIGKILL');
  await killed.exited;

  let app = await launch({ dataDir });
  await expect(warning(app)).toContainText('"valve" is still on');
  expect(onRelays()).toHaveLength(3);
  await app.check('unsafe-end');
  await warning(app).getByRole('button', { name: 'Make them safe' }).click();
  await expect.poll(onRelays).toEqual([]);
  await app.goTo('Sequences');
  await expect(app.page.getByLabel('Name of the sequence')).toHaveValue('Second draft');

  for (const ending of ['query-session-end', 'shutdown', 'SIGBREAK']) {
    await switchOn(app);
    await app
      .inMain(({ BrowserWindow, powerMonitor }, ending) => {
        if (ending === 'SIGBREAK') return void (process.emit(ending) || process.kill(process.pid, 'SIGKILL'));
        let held = false;
        const source = ending === 'shutdown' ? powerMonitor : BrowserWindow.getAllWindows()[0];
        source.emit(ending, { preventDefault: () => (held = true) });
        // What the system does to a program that does not hold it up.
        if (!held) process.kill(process.pid, 'SIGKILL');
      }, ending)
      .catch(() => undefined);
    expect(await app.exited, ending).toBe(0);
    expect(onRelays(), ending).toEqual([]);
    expect(readFileSync(join(dataDir, 'settings.json'), 'utf8')).not.toContain('benchNotMadeSafe');
    if (ending !== 'SIGBREAK') app = await launch({ dataDir });
  }
});
