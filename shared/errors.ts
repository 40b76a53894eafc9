/** Faults in what the user typed or supplied. The command line exits with 2 for these. */
const INPUT_CODES = [
  'invalid-input',
  'invalid-file',
  'newer-format',
  'unknown-name',
  'out-of-range',
] as const;

/** Callers branch on these, never on a message's wording. */
export type ErrorCode =
  | (typeof INPUT_CODES)[number]
  | 'port-missing'
  | 'port-busy'
  | 'port-denied'
  | 'connect-failed'
  | 'line-closed'
  | 'reply-timeout'
  | 'bad-reply'
  | 'command-rejected'
  | 'write-ignored'
  | 'write-unconfirmed'
  | 'wrong-device'
  | 'unknown-model'
  | 'address-conflict'
  | 'unsupported'
  | 'device-fault'
  | 'not-homed'
  | 'move-failed'
  | 'move-interrupted'
  | 'in-use'
  | 'no-bench'
  | 'aborted'
  | 'disk-full'
  | 'file-failed'
  | 'internal';

/** The evidence: what was sent, what came back, which device. Plain data, so it crosses IPC. */
export type ErrorDetails = Readonly<
  Record<string, string | number | boolean | readonly string[] | undefined>
>;

export interface Fault {
  code: ErrorCode;
  /** Names the device, the cause and the remedy, in a technician's words. */
  message: string;
  details: ErrorDetails;
}

export class BenchlineError extends Error implements Fault {
  override name = 'BenchlineError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly details: ErrorDetails = {},
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** How an `internal` fault is introduced. */
export const OWN_FAULT = 'This is a fault in Benchline, not in your files or devices';

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is BenchlineError {
  return error instanceof BenchlineError && codes.includes(error.code);
}

export function isInputFault(fault: Fault): boolean {
  return INPUT_CODES.some((code) => code === fault.code);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function toFault(error: unknown): Fault {
  if (error instanceof BenchlineError)
    return { code: error.code, message: error.message, details: error.details };
  const stack = error instanceof Error ? error.stack : undefined;
  return { code: 'internal', message: messageOf(error), details: stack ? { stack } : {} };
}

/** Where an error was first thrown, also after it has crossed a thread or a process as a `Fault`. */
export function stackOf(error: unknown): string {
  if (error instanceof BenchlineError && typeof error.details.stack === 'string') return error.details.stack;
  return (error instanceof Error && error.stack) || messageOf(error);
}

/** The reverse of `toFault`. */
export function errorOf({ code, message, details }: Fault): BenchlineError {
  return new BenchlineError(code, message, details);
}

/** The error for a wait that `signal` ended: its own reason when that is one of ours. */
export function abortError(signal: AbortSignal): BenchlineError {
  const reason: unknown = signal.reason;
  return reason instanceof BenchlineError
    ? reason
    : new BenchlineError('aborted', 'Cancelled.', {}, { cause: reason });
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortError(signal);
}
