import type { Cancel } from '../../clock';
import { Emitter } from '../../emitter';
import type { Heard, SimulatedWire } from '../wire';

/** From a command to the line that answers it, if one does. */
export type Responder = (command: string, atMs: number) => string | undefined;

export interface TextInstrumentOptions {
  replyEnd?: string;
  turnaroundMs?: number;
  /** Takes each burst of bytes for a command, as a supply without line ends does. */
  unterminated?: boolean;
}

const LONGEST_COMMAND = 256;

/** One instrument that speaks in lines, on a wire of its own. */
export class SimulatedTextInstrument {
  /** Every line that it hears, known or not. */
  readonly commands = new Emitter<string>();
  powered = true;
  #command = '';
  #stream: { periodMs: number; line: (atMs: number) => string } | undefined;
  #cancelNext: Cancel | undefined;

  constructor(
    readonly wire: SimulatedWire,
    private readonly respond: Responder,
    private readonly options: TextInstrumentOptions = {},
  ) {
    wire.heard.on((heard) => this.#hear(heard));
    wire.connected.on(() => this.#scheduleLine());
  }

  /** Sends lines unasked. Its timer runs only while a host listens, so none outlives a bench. */
  stream(periodMs: number, line: (atMs: number) => string): this {
    this.#stream = { periodMs, line };
    this.#scheduleLine();
    return this;
  }

  endStream(): void {
    this.#stream = undefined;
    this.#cancelNext?.();
  }

  say(line: string, atMs?: number): void {
    if (this.powered)
      this.wire.send(Buffer.from(line + (this.options.replyEnd ?? '\r\n'), 'latin1'), undefined, atMs);
  }

  #scheduleLine(): void {
    const { wire } = this;
    const stream = this.#stream;
    this.#cancelNext?.();
    if (!stream || !wire.isConnected) return;
    this.#cancelNext = wire.clock.after(stream.periodMs, () => {
      this.say(stream.line(wire.clock.nowMs()));
      this.#scheduleLine();
    });
  }

  #hear({ bytes, baud, endMs }: Heard): void {
    if (!this.powered || baud !== this.wire.baud) return;
    const text =
      this.#command + Buffer.from(bytes).toString('latin1') + (this.options.unterminated ? '\n' : '');
    const lines = text.split(/[\r\n]/);
    this.#command = (lines.pop() ?? '').slice(-LONGEST_COMMAND);
    for (const command of lines.filter(Boolean)) {
      this.commands.emit(command);
      const reply = this.respond(command, endMs);
      if (reply !== undefined) this.say(reply, endMs + (this.options.turnaroundMs ?? 5));
    }
  }
}
