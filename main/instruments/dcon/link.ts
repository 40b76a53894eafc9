import { describeModule, type ModuleIdentity } from '../../../shared/dcon/identity';
import { BenchlineError, hasCode } from '../../../shared/errors';
import type { CallOptions } from '../io';
import { readConfiguration } from './identify-requests';
import type { DconLine } from './line';
import type { Request, Target } from './request';

/** Lost replies must not pass for a missing command: a channel mask taken to be absent would give stale readings. */
const SILENT_ROUNDS = 3;

/**
 * The line as one identified module uses it: its address, its checksum mode, and which optional commands it has.
 * The module classes, the watchdogs and the configurer send every request through one.
 */
export class Link implements Target {
  readonly address: number;
  readonly checksum: boolean;
  readonly label: string;

  readonly #hasCommand = new Map<string, boolean>();

  constructor(
    readonly line: DconLine,
    public identity: ModuleIdentity,
  ) {
    this.address = identity.address;
    this.checksum = identity.checksum;
    this.label = describeModule(identity);
  }

  ask<T>(request: Request<T>, options: CallOptions): Promise<T> {
    return this.line.ask(this, request, options);
  }

  /** A model that lacks a command may refuse it or stay silent. Silence counts only if the module is otherwise well. */
  async askIfSupported<T>(request: Request<T>, options: CallOptions): Promise<T | undefined> {
    for (let round = 0; round < SILENT_ROUNDS; round++) {
      try {
        return await this.line.ask(this, request, { ...options, attempts: 1 });
      } catch (error) {
        if (hasCode(error, 'command-rejected')) return undefined;
        const mayRetry =
          hasCode(error, 'reply-timeout') || (hasCode(error, 'bad-reply') && round < SILENT_ROUNDS - 1);
        if (!mayRetry) throw error;
      }
      await this.ask(readConfiguration(this.address), options);
    }
    return undefined;
  }

  /** For a command that is sent again and again: only the first time finds out whether the model has it. */
  async askWhileSupported<T>(request: Request<T>, options: CallOptions): Promise<T | undefined> {
    const has = this.#hasCommand.get(request.command);
    if (has !== undefined) return has ? this.ask(request, options) : undefined;
    const answer = await this.askIfSupported(request, options);
    this.#hasCommand.set(request.command, answer !== undefined);
    return answer;
  }

  /** Writes a setting. A read that overlaps it sees the mark and is made again. */
  async change(request: Request<unknown>, options: CallOptions): Promise<void> {
    this.line.markChanged(this.address);
    try {
      await this.ask(request, options);
    } finally {
      this.line.markChanged(this.address);
    }
  }

  unconfirmed(what: string): BenchlineError {
    const message = `The ${this.label} accepted the command, but ${what}. Check the module and try again.`;
    return new BenchlineError('write-unconfirmed', message, { device: this.label });
  }
}
