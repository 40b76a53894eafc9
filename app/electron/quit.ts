import { app, powerMonitor, type BrowserWindow, type Event } from 'electron';
import log from 'electron-log/node';
import type { Workbench } from '../../main/bench/workbench';
import { systemClock, withDeadline } from '../../main/clock';
import { messageOf } from '../../shared/errors';
import { ENDING_SIGNALS } from '../signals';
import type { AppContext } from './context';

const SHUT_DOWN_MS = 20_000;

async function mayQuit({ workbench, dialogs }: AppContext): Promise<boolean> {
  const running = workbench.current?.activities.list().filter(({ kind }) => kind !== 'manual') ?? [];
  if (running.length === 0) return true;
  const response = await dialogs.ask({
    message: 'Stop the run and quit?',
    detail: `Still running: ${running.map(({ label }) => label).join(', ')}. Quitting stops the axes and sets the outputs to their safe states. The readings so far are kept.`,
    buttons: ['Keep running', 'Stop and quit'],
  });
  return response === 1;
}

function makeSafe(workbench: Workbench): Promise<string[]> {
  const timeoutError = (): Error => new Error('The devices did not confirm in time.');
  return withDeadline(workbench.shutDown(), {
    clock: systemClock,
    timeoutMs: SHUT_DOWN_MS,
    timeoutError,
  }).catch((error: unknown) => [messageOf(error)]);
}

/** However the app is ended, the bench is made safe first. `closeFiles` comes last, with what could not be done. */
export function guardQuit(
  context: AppContext,
  window: BrowserWindow,
  closeFiles: (problems: string[]) => Promise<void>,
): void {
  let leaving: Promise<string[]> | undefined;
  let asking = false;

  const leave = (): Promise<string[]> =>
    (leaving ??= makeSafe(context.workbench).then(async (problems) => {
      for (const problem of problems) log.error(`While quitting: ${problem}`);
      await closeFiles(problems).catch(log.error);
      log.info('Benchline closed.');
      return problems;
    }));

  const quitAtOnce = (): void => void leave().then(() => app.exit(0));

  // The system waits until this process has gone.
  const holdShutdown = (event?: Event): void => {
    event?.preventDefault();
    log.info('The system is shutting down, or the user is logging off.');
    quitAtOnce();
  };

  const quitByUser = async (): Promise<void> => {
    if (!(await mayQuit(context))) return;
    const problems = await leave();
    if (problems.length > 0) {
      const message = 'The bench may not be safe. Check it by hand.';
      await context.dialogs.ask({ message, detail: problems.join('\n'), buttons: ['OK'] });
    }
    app.exit(0);
  };

  const intercept = (event: Event): void => {
    event.preventDefault();
    if (asking) return;
    asking = true;
    quitByUser()
      .catch(log.error)
      .finally(() => (asking = false));
  };

  app.on('before-quit', intercept);
  window.on('close', intercept);
  // The page can go without a `close` event, when its process closes it.
  window.on('closed', quitAtOnce);
  window.on('query-session-end', holdShutdown);
  powerMonitor.on('shutdown', holdShutdown);
  // A forced shutdown asks nobody. The process ends right after this, so the first commands are all that may get out.
  window.on('session-end', quitAtOnce);
  for (const name of ENDING_SIGNALS) process.on(name, quitAtOnce);
}
