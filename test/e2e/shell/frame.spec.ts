import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { electronCommand, expect, test } from '../support/app';

test('the first start, the menus, and what the app remembers', async ({ launch, tempDir }) => {
  const app = await launch();
  const { page } = app;
  await expect(page.getByRole('button', { name: 'Find my devices' })).toBeVisible();
  await app.check('welcome');

  await test.step('a bench file that is malformed is refused with its cause', async () => {
    const path = join(tempDir, 'bad.json');
    writeFileSync(path, JSON.stringify({ format: 'benchline-bench', version: 1, colour: 'red' }));
    await app.answerNextDialog(path);
    await app.clickMenu('File', 'Open bench…');
    await expect(page.getByRole('alert')).toContainText('unknown key "colour"');
    await page.getByRole('button', { name: 'Dismiss' }).click();
  });

  await test.step('a name stays text, and its file becomes a recent one', async () => {
    const path = join(tempDir, 'good.json');
    const name = '<b>Rig</b> 2';
    writeFileSync(path, JSON.stringify({ format: 'benchline-bench', version: 1, name }));
    await app.answerNextDialog(path);
    await app.clickMenu('File', 'Open bench…');
    await expect(page.getByRole('banner')).toContainText(name);
    await app.clickMenu('File', 'Open the demo bench');
    await expect(page.getByRole('banner')).toContainText('Simulated');
    await expect(page.getByRole('banner')).toContainText('3 lines connected');
    await app.clickMenu('View', 'Runs');
    await expect(page.getByRole('heading', { level: 1 })).toHaveText('Runs');

    await app.answerNextDialog(join(tempDir, 'diagnostics.txt'));
    await app.clickMenu('Help', 'Save diagnostics…');
    await expect(() => {
      const text = readFileSync(join(tempDir, 'diagnostics.txt'), 'utf8');
      expect(text).toMatch(/Benchline \d+\.\d+\.\d+, Electron \d+/);
      expect(text).toMatch(/== Wire log of daq ==[^]*\tsent\t\$01M/);
      expect(text).toMatch(/== Log file ==[^]*Opened the bench "Demo bench"/);
    }).toPass();

    await app.clickMenu('File', 'Open recent', path);
    await expect(page.getByRole('banner')).toContainText(name);
    await expect(page.getByRole('banner')).not.toContainText('Simulated');
  });

  await test.step('a name that is saved without an ending gets one, and replaces no file unasked', async () => {
    const path = join(tempDir, 'rig 1.5.json');
    const saveAnswering = async (response: number) => {
      await app.inMain(({ dialog }, response) => {
        dialog.showMessageBox = async (_window, { message }) => {
          globalThis.asked = message;
          return { response };
        };
      }, response);
      await app.answerNextDialog(join(tempDir, 'rig 1.5'));
      await page.evaluate('benchline.calls.bench.saveAs()');
      return readFileSync(path, 'utf8');
    };
    writeFileSync(path, 'older');
    expect(await saveAnswering(0)).toBe('older');
    expect(await app.inMain(() => globalThis.asked)).toBe('"rig 1.5.json" exists already. Replace it?');
    expect(await saveAnswering(1)).toContain('benchline-bench');
  });

  await test.step('a second launch brings up the first window', async () => {
    await app.inWindow((window) => window.hide());
    const { executablePath, args } = electronCommand();
    const second = spawn(executablePath, [...args, `--data-dir=${app.dataDir}`], {
      stdio: 'ignore',
      cwd: tempDir,
    });
    expect(await once(second, 'exit')).toEqual([0, null]);
    await expect.poll(() => app.inWindow((window) => window.isVisible())).toBe(true);
  });

  await test.step('the bench, the theme and the size of the window come back', async () => {
    await app.clickMenu('View', 'Theme', 'Dark');
    await app.inWindow((window) => window.setSize(1100, 700));
    const settings = () => JSON.parse(readFileSync(join(app.dataDir, 'settings.json'), 'utf8'));
    await expect.poll(() => settings().window?.width).toBe(1100);
    await app.close();
    const again = await launch({ dataDir: app.dataDir, keepSize: true });
    await expect(again.page.getByRole('banner')).toContainText('Rig');
    expect(await again.inWindow((window) => window.getSize()[0])).toBe(1100);
    await again.page.emulateMedia({ colorScheme: null });
    await expect(again.page.locator('html')).toHaveAttribute('data-mantine-color-scheme', 'dark');
  });
});

test('the page has no way out but its named calls', async ({ launch }) => {
  const app = await launch({ fakeCamera: true });
  const { page } = app;
  const requests: string[] = [];
  const server = createServer((request, response) => response.end(String(requests.push(request.url))));
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const url = `http://127.0.0.1:${server.address().port}/`;

  expect(await app.inWindow((window) => window.webContents.getLastWebPreferences())).toMatchObject({
    contextIsolation: true,
    sandbox: true,
    nodeIntegration: false,
    webSecurity: true,
    webviewTag: false,
  });
  expect(await page.evaluate('[typeof require, typeof process, Object.keys(benchline)]')).toEqual([
    'undefined',
    'undefined',
    ['calls', 'events'],
  ]);

  await test.step('no inline script, remote content, new window or permission', async () => {
    const outcomes = await page.evaluate(async (url) => {
      document.body.append(
        Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }),
      );
      return {
        ran: 'ran' in window,
        fetched: await fetch(url, { mode: 'no-cors' }).then(
          () => true,
          () => false,
        ),
        pictured: await Object.assign(new Image(), { src: url })
          .decode()
          .then(
            () => true,
            () => false,
          ),
        opened: window.open(url) !== null,
        notices: await Notification.requestPermission(),
      };
    }, url);
    expect(outcomes).toEqual({
      ran: false,
      fetched: false,
      pictured: false,
      opened: false,
      notices: 'denied',
    });
  });

  await test.step('the camera opens once it is asked for, never with sound, and for no other page', async () => {
    const open = (wanted: object) =>
      `navigator.mediaDevices.getUserMedia(${JSON.stringify(wanted)}).then(
        (stream) => stream.getTracks().map((track) => (track.stop(), track.kind)).join(),
        (error) => error.name)`;
    expect(await page.evaluate(open({ video: true }))).toBe('NotAllowedError');
    await page.evaluate('benchline.calls.app.allowCamera()');
    expect(await page.evaluate(open({ video: true }))).toBe('video');
    for (const wanted of [{ audio: true }, { audio: true, video: true }])
      expect(await page.evaluate(open(wanted))).toBe('NotAllowedError');
    const inOtherPage = await app.inMain(
      async ({ BrowserWindow }, script) => {
        const other = new BrowserWindow({ show: false });
        await other.loadURL('benchline://app/index.css');
        return other.webContents.executeJavaScript(script).finally(() => other.destroy());
      },
      open({ video: true }),
    );
    expect(inOtherPage).toBe('NotAllowedError');
  });

  await test.step('main checks each argument, and takes no path', async () => {
    for (const call of [
      'app.setTheme("pink")',
      'bench.openRecent("bench.json")',
      'bench.open("bench.json")',
    ]) {
      expect(await page.evaluate(`benchline.calls.${call}`)).toMatchObject({
        fault: { code: 'invalid-input' },
      });
    }
  });

  await test.step('no navigation', async () => {
    const prevented = await app.inMain(({ BrowserWindow }, url) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      return new Promise((resolve) => {
        webContents.once('will-navigate', (event) => resolve(event.defaultPrevented));
        void webContents.executeJavaScript(`location.href = ${JSON.stringify(url)}`);
      });
    }, url);
    expect(prevented).toBe(true);
  });

  await test.step('another window with the same page and bridge is refused', async () => {
    const answer = await app.inMain(async ({ app, BrowserWindow }) => {
      const webPreferences = { preload: `${app.getAppPath()}/preload.cjs` };
      const other = new BrowserWindow({ show: false, webPreferences });
      await other.loadURL('benchline://app/index.css');
      return other.webContents.executeJavaScript('benchline.calls.bench.state().catch(String)');
    });
    expect(answer).toContain("only for Benchline's own window");
  });

  expect(requests).toEqual([]);
  server.close();
});
