import type { App } from '../support/app';

/**
 * Stops the main process's clock at the next scan's first report, and returns what lets it go on. No wait ends and
 * no deadline passes meanwhile, so the scan is still running however slow the machine is to click.
 */
export async function holdNextScan(app: App): Promise<() => Promise<void>> {
  await app.inWindow(({ webContents }) => {
    const [now, send] = [performance.now.bind(performance), webContents.send];
    // Plain assignment is ignored on Node 18.
    const setNow = (value: () => number) =>
      Object.defineProperty(performance, 'now', { value, configurable: true });
    webContents.send = (channel, ...rest) => {
      if (channel === 'scan.progress') {
        const heldMs = now();
        webContents.send = send;
        setNow(() => heldMs);
        process.once('release-scan', () => {
          const lostMs = now() - heldMs;
          setNow(() => now() - lostMs);
        });
      }
      send.call(webContents, channel, ...rest);
    };
  });
  return () => app.inMain(() => void process.emit('release-scan'));
}
