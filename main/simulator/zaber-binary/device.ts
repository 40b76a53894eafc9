import type { Cancel } from '../../clock';
import { Emitter } from '../../emitter';
import type { Heard, SimulatedWire } from '../wire';
import type { BinaryDeviceSpec } from './models';
import {
  BIT,
  COMMAND,
  ERROR,
  NO_SUCH_COMMAND,
  readRequest,
  Refusal,
  refuseUnless,
  within,
  writeReply,
  type Answer,
  type Request,
} from './protocol';
import { SETTING as S, Settings } from './settings';
import { SimulatedBinaryStage } from './stage';
import { runStageCommand } from './stage-commands';

const BAUD_RATES = [9600, 19200, 38400, 57600, 115200];
const LONGEST_GAP_MS = 10;
const TURNAROUND_MS = 0.5;
const SILENCE_MS = 500;
const RENUMBER_MS = 500;
const BOOT_MS = 300;
const REMEMBERED_REQUESTS = 1000;
/** Answered even with auto-reply off, beside the commands that only read. */
const ALWAYS_ANSWERED = new Set<number>([
  COMMAND.renumber,
  COMMAND.readStoredPosition,
  COMMAND.userMemory,
  COMMAND.readSetting,
  COMMAND.echo,
]);

/** One device on a Binary chain. It frames and parses the bytes itself. */
export class SimulatedBinaryDevice {
  address: number;
  /** Hears nothing and sends nothing, as with its cable out. */
  silent = false;
  /** The latest commands that were addressed to it. */
  readonly heard: Request[] = [];
  /** It has changed to ASCII at this baud rate, and is deaf to Binary until `resumeBinary`. */
  readonly switchedToAscii = new Emitter<number>();
  readonly settings: Settings;
  readonly #stage: SimulatedBinaryStage | undefined;
  readonly #userMemory = new Uint8Array(128);
  #baud: number;
  #speaksBinary = true;
  #partial: number[] = [];
  #lastByteMs = -Infinity;
  #deafUntilMs = -Infinity;
  #afterSilence: { delayMs: number; act: () => void; cancel?: Cancel } | undefined;

  /** `rank` is its place in the chain, from 1. */
  constructor(
    private readonly wire: SimulatedWire,
    readonly spec: BinaryDeviceSpec,
    private readonly rank: number,
  ) {
    this.address = spec.address;
    this.#baud = wire.baud;
    this.settings = new Settings(Math.round(Number(spec.firmware) * 100), spec.stage);
    const announce: Answer = (command, data) => {
      if (!this.settings.bit(BIT.silent)) this.#send(command, data, 0);
    };
    this.#stage = spec.stage && new SimulatedBinaryStage(wire.clock, spec.stage, this.settings, announce);
  }

  get stage(): SimulatedBinaryStage {
    if (!this.#stage) throw new Error('A joystick has no stage.');
    return this.#stage;
  }

  powerCycle(): void {
    this.#afterSilence?.cancel?.();
    this.#afterSilence = undefined;
    this.#partial = [];
    this.#deafUntilMs = this.wire.clock.nowMs() + BOOT_MS;
    this.#stage?.powerUp();
  }

  resumeBinary(baud: number): void {
    this.#speaksBinary = true;
    this.#baud = baud;
  }

  hear({ bytes, baud, startMs, endMs }: Heard): void {
    if (this.silent || !this.#speaksBinary || baud !== this.#baud || startMs < this.#deafUntilMs) return;
    if (startMs - this.#lastByteMs > LONGEST_GAP_MS) this.#partial = [];
    this.#lastByteMs = endMs;
    for (const byte of bytes) {
      if (this.#partial.push(byte) < 6) continue;
      this.receive(readRequest(this.#partial.splice(0), this.settings.bit(BIT.ids)));
    }
    this.#awaitSilence();
  }

  /** One whole command, from the host or from a joystick further up the chain. */
  receive(request: Request): void {
    const { address, command, id } = request;
    if (address !== 0 && address !== this.address && address !== this.settings.get(S.alias)) return;
    if (this.heard.push(request) > REMEMBERED_REQUESTS) this.heard.shift();
    const reading = this.#reading(command);
    const answer: Answer = (replyCommand, data) => {
      const isDue = reading !== undefined || ALWAYS_ANSWERED.has(command) || !this.settings.bit(BIT.silent);
      if (isDue) this.#send(replyCommand, data, id);
    };
    try {
      if (reading !== undefined) answer(command, reading);
      else if (!this.#stage || !runStageCommand(this.#stage, this.settings, request, answer))
        this.#run(request, answer);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      answer(ERROR, error.code);
    }
  }

  /** What a command that only reads gives, where this device has it. */
  #reading(command: number): number | undefined {
    const { version } = this.settings;
    const hasSerial = within(version, 530, 535) || version >= 607;
    if (command === COMMAND.deviceId) return this.spec.deviceId;
    if (command === COMMAND.firmwareVersion) return version;
    if (command === COMMAND.supplyVoltage) return this.settings.isFirmware5 ? 149 : 241;
    if (command === COMMAND.status) return this.#stage?.status;
    if (command === COMMAND.firmwareBuild) return version >= 617 ? 1 : undefined;
    if (command === COMMAND.position) return this.#stage?.drive.position;
    return command === COMMAND.serialNumber && hasSerial
      ? (this.spec.serialNumber ?? 20000 + this.rank)
      : undefined;
  }

  #setting(command: number): number | undefined {
    const { settings } = this;
    if (settings.has(command)) return settings.get(command);
    if (command === COMMAND.setPosition) return this.#stage?.drive.position;
    if (command === COMMAND.peripheralId) return this.spec.stage?.peripheralId;
    if (command === COMMAND.park && !settings.isFirmware5) return Number(this.#stage?.isParked ?? false);
    if (within(command, COMMAND.baudRate, COMMAND.protocol) && settings.version >= 606)
      return command === COMMAND.baudRate ? this.#baud : 1;
    return settings.version >= 521 ? this.#reading(command) : undefined;
  }

  #run({ address, command, data }: Request, answer: Answer): void {
    const { settings } = this;
    switch (command) {
      case COMMAND.reset:
        this.#afterSilence = {
          delayMs: settings.version >= 616 ? SILENCE_MS : LONGEST_GAP_MS,
          act: () => this.powerCycle(),
        };
        return;
      case COMMAND.renumber:
        return this.#renumber(address === 0 ? this.rank : data, answer);
      case COMMAND.userMemory:
        refuseUnless(settings.isFirmware5, NO_SUCH_COMMAND);
        if (data & 128) this.#userMemory[data & 127] = data >> 8;
        return answer(command, (data & 255) | ((this.#userMemory[data & 127] ?? 0) << 8));
      case COMMAND.restoreSettings:
        refuseUnless(data === 0, command);
        settings.restore();
        if (this.#stage?.isParked) this.#stage.park(false);
        break;
      case COMMAND.readSetting: {
        const value = this.#setting(data);
        if (value === undefined) throw new Refusal(command);
        return answer(data, value);
      }
      case COMMAND.echo:
        refuseUnless(settings.version >= 504, NO_SUCH_COMMAND);
        break;
      case COMMAND.baudRate:
      case COMMAND.protocol:
      case COMMAND.convertToAscii:
        refuseUnless(settings.version >= 606, NO_SUCH_COMMAND);
        refuseUnless(command === COMMAND.protocol ? within(data, 1, 2) : BAUD_RATES.includes(data), command);
        this.#afterSilence = { delayMs: SILENCE_MS, act: () => this.#changePort(command, data) };
        break;
      default:
        settings.write(command, data);
    }
    answer(command, data);
  }

  #renumber(address: number, answer: Answer): void {
    refuseUnless(within(address, 1, 254), COMMAND.renumber);
    this.address = address;
    this.#deafUntilMs = this.wire.clock.nowMs() + RENUMBER_MS;
    this.wire.clock.after(RENUMBER_MS, () => answer(COMMAND.renumber, this.spec.deviceId));
  }

  #changePort(command: number, data: number): void {
    if (command !== COMMAND.protocol) this.#baud = data;
    if (command === COMMAND.baudRate || (command === COMMAND.protocol && data === 1)) return;
    this.#speaksBinary = false;
    this.switchedToAscii.emit(this.#baud);
  }

  /** Any traffic, for whichever device, starts the wait again. */
  #awaitSilence(): void {
    const pending = this.#afterSilence;
    if (!pending) return;
    pending.cancel?.();
    pending.cancel = this.wire.clock.after(pending.delayMs, () => {
      this.#afterSilence = undefined;
      pending.act();
    });
  }

  #send(command: number, data: number, id: number): void {
    if (this.silent || !this.#speaksBinary) return;
    const reply = writeReply({ address: this.address, command, data, id }, this.settings.bit(BIT.ids));
    this.wire.send(reply, this.#baud, this.wire.clock.nowMs() + TURNAROUND_MS);
  }
}
