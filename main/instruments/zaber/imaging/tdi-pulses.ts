import { BenchlineError } from '../../../../shared/errors';
import type { TriggerWiring } from '../../../../shared/scan/protocol';
import { isRejection } from '../ascii/errors';
import { SINCE } from '../ascii/firmware';
import { setOutputText } from '../ascii/io';
import { AsciiTrigger, firingsLeft, triggerAction, triggerCondition } from '../ascii/trigger';
import type { StreamSession } from './stream-session';

/** One pass along one axis, in microsteps. */
export interface Strip {
  from: number;
  to: number;
}

interface Setup {
  session: StreamSession;
  axis: number;
  /** The output toggles each time the axis has gone this far: half a pulse pitch. */
  halfPitch: number;
  wiring: TriggerWiring;
}

/**
 * The line pulses of a TDI camera. A distance trigger toggles the output a counted number of times.
 * A second trigger, the gate, sends the first edge and starts the count as the stage enters the strip at speed.
 */
export class TdiPulses {
  #gateToggles: number | undefined;
  #armed = false;
  #proven = false;
  #failed = false;

  private constructor(
    private readonly setup: Setup,
    private readonly toggler: AsciiTrigger,
    private gate: AsciiTrigger | undefined,
  ) {}

  /** Opens the session. */
  static async claim(setup: Setup, first: Strip): Promise<TdiPulses> {
    const { session, wiring } = setup;
    const { channel, firmwareNumber } = session.target.device;
    const [last, lastButOne] = await session.open();
    const pulses =
      firmwareNumber >= SINCE.firmware7
        ? new TdiPulses(setup, last, lastButOne)
        : new TdiPulses(setup, new AsciiTrigger(channel, `dist ${wiring.cameraOutput}`), undefined);
    if (!pulses.gated) await pulses.toggler.disable(session.signal);
    session.onClose(() => pulses.#disarm());
    try {
      await pulses.#aimGate(first);
    } catch (error) {
      if (!isRejection(error, 'BADCOMMAND', 'BADDATA')) throw error;
      pulses.gate = undefined;
    }
    return pulses;
  }

  /** Without a gate the count starts when it is armed, so each sweep must start from rest at the strip's edge. */
  get gated(): boolean {
    return this.gate !== undefined;
  }

  async define(): Promise<void> {
    const { session, axis, halfPitch, wiring } = this.setup;
    const { toggler, gate } = this;
    const { signal } = session;
    await Promise.all([
      session.target.device.io.setDigitalOutput(wiring.cameraOutput, false, { signal }),
      ...(typeof toggler.name === 'string'
        ? [toggler.toggleEvery(axis, halfPitch, signal)]
        : [
            toggler.when(triggerCondition.everyDistance(axis, halfPitch), signal),
            toggler.setAction('a', triggerAction.toggleOutput(wiring.cameraOutput), signal),
            toggler.setAction('b', undefined, signal),
            gate?.setAction('b', setOutputText(wiring.cameraOutput, true), signal),
          ]),
    ]);
  }

  /** Sets nothing off: the axis must be at the start of its run-up, where the gate's condition does not hold. */
  async aim(strip: Strip): Promise<void> {
    const { session, axis } = this.setup;
    const entering = triggerCondition.position(axis, strip.to > strip.from ? '>' : '<', strip.from);
    await Promise.all([this.#aimGate(strip), this.gate?.when(entering, session.signal)]);
  }

  /** After `aim`. Resolves with what the stream must do before the sweep. */
  async arm(strip: Strip): Promise<string[]> {
    const { session, wiring } = this.setup;
    this.#armed = true;
    if (!this.gate) {
      await this.toggler.enable(this.#toggles(strip), session.signal);
      return [setOutputText(wiring.cameraOutput, true)];
    }
    await this.gate.enable(1, session.signal);
    return [];
  }

  /** Whether the armed pass is known to have had all its pulses. */
  async complete(): Promise<boolean> {
    return !this.#failed && ((await this.#togglesOwed()) ?? Infinity) <= 1;
  }

  /** After a sweep. Where the travel ends with the strip, the last falling edge may still be owed. */
  async confirm(pass: number): Promise<void> {
    const { session, wiring } = this.setup;
    const { signal, label, target } = session;
    const owed = (await this.#togglesOwed(signal)) ?? 1;
    // A gate that fires but fails to start the count leaves the output on. One look shows that it works.
    const stuck =
      owed === 0 && !this.#proven && (await target.device.io.digitalOutput(wiring.cameraOutput, { signal }));
    if (owed > 1 || stuck) {
      this.#failed = true;
      const message = `${label} sent too few pulses in pass ${pass + 1}. Lower the top pulse rate in the protocol.`;
      throw new BenchlineError('device-fault', message, { device: label });
    }
    if (owed === 1) await this.#disarm();
    this.#armed = false;
    this.#proven = true;
  }

  /** Firmware 6 cannot tell. */
  async #togglesOwed(signal?: AbortSignal): Promise<number | undefined> {
    if (typeof this.toggler.name === 'string') return undefined;
    const { left } = await firingsLeft(this.setup.session.target.device.channel, signal);
    return this.gate && left.at(-2) !== 0 ? Infinity : left.at(-1);
  }

  #toggles({ from, to }: Strip): number {
    return 2 * Math.max(1, Math.round(Math.abs(to - from) / this.setup.halfPitch / 2)) - 1;
  }

  async #aimGate(strip: Strip): Promise<void> {
    const toggles = this.#toggles(strip);
    if (toggles === this.#gateToggles) return;
    const action = triggerAction.enableTrigger(Number(this.toggler.name), toggles);
    await this.gate?.setAction('a', action, this.setup.session.signal);
    this.#gateToggles = toggles;
  }

  /** After a confirmed pass both triggers have used up their counts, and the output is off. */
  async #disarm(): Promise<void> {
    if (!this.#armed) return;
    const { session, wiring } = this.setup;
    await Promise.all([
      this.gate?.disable(),
      this.toggler.disable(),
      session.target.device.io.setDigitalOutput(wiring.cameraOutput, false),
    ]);
  }
}
