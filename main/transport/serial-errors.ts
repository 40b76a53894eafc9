import { BenchlineError, messageOf } from '../../shared/errors';

function busyRemedy(path: string, platform: NodeJS.Platform): string {
  const close =
    "Close the other program (a vendor's utility, a terminal or another Benchline) and try again.";
  if (platform === 'win32') return close;
  return `${close} "${platform === 'darwin' ? 'lsof' : 'fuser -v'} ${path}" names it.`;
}

function deniedRemedy(platform: NodeJS.Platform): string {
  return platform === 'linux'
    ? 'Run "sudo usermod -aG dialout $USER" (the group is uucp on Arch), then log out and in again.'
    : 'Ask an administrator to allow the adapter and its driver in the system settings.';
}

/** serialport reports the system's own words, with no code. */
export function serialOpenError(path: string, cause: unknown, platform = process.platform): BenchlineError {
  const text = messageOf(cause);
  const fail = (code: BenchlineError['code'], message: string): BenchlineError =>
    new BenchlineError(code, message, { endpoint: path }, { cause });

  // Windows opens ports for one program only, and calls a second attempt "Access denied".
  if (/cannot lock|resource busy|access denied/i.test(text)) {
    return fail('port-busy', `${path} is in use by another program. ${busyRemedy(path, platform)}`);
  }
  if (/permission denied|not permitted/i.test(text)) {
    return fail('port-denied', `You do not have permission to open ${path}. ${deniedRemedy(platform)}`);
  }
  if (/no such|not found/i.test(text)) {
    return fail('port-missing', `There is no port ${path}. Plug the adapter in, or choose another port.`);
  }
  return fail(
    'connect-failed',
    `${path} could not be opened as a serial port (${text}). Check the port's name.`,
  );
}

/** The port has ended, and the system gave no reason. */
export function unplugged(): Error {
  return new Error('the adapter was unplugged');
}

/** Keeps the system's words: a driver's fault or a line error looks nothing like a pulled plug to whoever must mend it. */
export function readFailure(cause: unknown): Error {
  return new Error(`reading failed: ${messageOf(cause)}`, { cause });
}
