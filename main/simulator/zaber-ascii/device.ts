import type { Cancel } from '../../clock';
import { Emitter } from '../../emitter';
import { SimulatedAsciiAxis } from './axis';
import { acceptAxisCommand } from './axis-commands';
import { factorySettings, type Setting } from './axis-settings';
import { deviceSettings } from './device-settings';
import { ACKNOWLEDGED_FLAGS, inPriority } from './flags';
import { SimulatedIo } from './io';
import { SimulatedLockstep } from './lockstep';
import type { AsciiDeviceSpec } from './models';
import { twoDigits } from './packet';
import { SimulatedStreams } from './streams';
import type { Timeline } from './timeline';
import { SimulatedTriggers } from './triggers';
import { refuse, whole } from './words';

const QUIET_MS = 500;
const BOOT_MS = 300;
/** The most words that these take, with the first. */
const LONGEST_COMMANDS = new Map<string | undefined, number>([
  ['home', 1],
  ['stop', 1],
  ['estop', 1],
  ['get', 2],
  ['set', 3],
  ['warnings', 2],
]);
const BAUD_RATES = [9600, 19200, 38400, 57600, 115200];

/** A reply's data, or the info lines that follow it. */
export type Result = string | string[] | undefined;

/** What one device does with a command. `Responder` gives it a voice. */
export class SimulatedAsciiDevice {
  readonly firmware: number;
  readonly axes: SimulatedAsciiAxis[];
  readonly io: SimulatedIo;
  readonly streams: SimulatedStreams;
  readonly triggers: SimulatedTriggers;
  /** The latest commands addressed to it, without their headers. */
  readonly heard: string[] = [];
  /** It has changed to the Binary protocol at this baud rate, and speaks no more ASCII. */
  readonly switched = new Emitter<number>();
  /** Neither hears nor answers, as without power. */
  silent = false;
  /** Commands that it refuses as unknown, as another product or firmware might. */
  lacks: RegExp | undefined;
  baud: number;
  readonly #lockstep: SimulatedLockstep;
  readonly #settings: Map<string, Setting>;
  #awakeAtMs = -Infinity;
  #whenQuiet: (() => void) | undefined;
  #cancelQuiet: Cancel | undefined;

  constructor(
    readonly spec: AsciiDeviceSpec,
    readonly time: Timeline,
    baud: number,
    /** From 0, nearest the host. */
    private readonly placeInChain: number,
  ) {
    const [major = 0, minor = 0] = spec.firmware.split('.').map(Number);
    this.firmware = major * 100 + minor;
    this.baud = baud;
    this.axes = spec.axes.map((axis) => new SimulatedAsciiAxis(axis, this.firmware, time));
    this.io = new SimulatedIo(spec.io, this.firmware, time);
    this.streams = new SimulatedStreams(this);
    this.triggers = new SimulatedTriggers(this);
    this.#lockstep = new SimulatedLockstep(this.axes);
    this.#settings = deviceSettings(spec, this.firmware);
  }

  get address(): number {
    return this.setting('comm.address');
  }

  get listening(): boolean {
    return !this.silent && this.time.nowMs >= this.#awakeAtMs;
  }

  /** A stream is set up or a trigger enabled. */
  get armed(): boolean {
    this.time.advance();
    return this.streams.inUse.length > 0 || this.triggers.enabledCount > 0;
  }

  setting(name: string): number {
    return this.#settings.get(name)?.value ?? 0;
  }

  /** Settings, buffers and triggers survive. The position does only on a parked axis. */
  powerCycle(): void {
    this.time.advance();
    this.#awakeAtMs = this.time.nowMs + BOOT_MS;
    for (const axis of this.axes) axis.halt();
    for (const axis of this.axes) {
      const unreferenced = axis.flags.has('WR');
      axis.flags.clear();
      if (unreferenced || !axis.parked) axis.loseReference();
    }
    this.streams.reset();
    this.io.reset();
  }

  /** Any traffic puts off a reset or a change of protocol. */
  noteTraffic(): void {
    this.#cancelQuiet?.();
    if (!this.#whenQuiet) return;
    this.#cancelQuiet = this.time.at(this.time.nowMs + QUIET_MS, () => {
      this.#whenQuiet?.();
      this.#whenQuiet = undefined;
    });
  }

  /** Axis 0 is all of them. */
  axesAt(axis: number): SimulatedAsciiAxis[] {
    return axis === 0 ? this.axes : this.axes.slice(axis - 1, axis);
  }

  flags(axis: number): string[] {
    const active = this.axesAt(axis).flatMap(({ flags }) => [...flags]);
    return inPriority(this.#whenQuiet ? [...active, 'NU'] : active, this.firmware);
  }

  /** Throws a `Refusal`. */
  execute(axis: number, words: string[], isBroadcast = false): Result {
    if (axis > this.axes.length) refuse('BADAXIS');
    if (words.length === 0) return undefined;
    if (this.lacks?.test(words.join(' '))) refuse('BADCOMMAND');
    if (words.length > (LONGEST_COMMANDS.get(words[0]) ?? Infinity)) refuse('BADDATA');
    if (words[0] === 'warnings') return this.#warnings(axis, words[1]);
    const command = this.#deviceCommand(words, isBroadcast);
    if (command) return axis === 0 ? command() : refuse('DEVICEONLY');
    if (this.axes.length === 0) refuse('BADCOMMAND');
    const parksAsOne = this.firmware < 700;
    const isParking = words[0] === 'tools' && words[1] === 'parking';
    if (parksAsOne && isParking && axis !== 0) refuse('DEVICEONLY');
    const results = this.axesAt(axis)
      .map((each) => acceptAxisCommand(each, words, axis === 0))
      .map((run) => run());
    if (parksAsOne && words[0] === 'home') for (const each of this.axes) each.parked = false;
    if (parksAsOne && isParking) results.splice(1);
    return results[0] === undefined ? undefined : results.join(' ');
  }

  #warnings(axis: number, verb: string | undefined): string {
    if (verb !== undefined && verb !== 'clear') refuse('BADCOMMAND');
    const active = this.flags(axis);
    if (verb)
      for (const { flags } of this.axesAt(axis)) ACKNOWLEDGED_FLAGS.forEach((flag) => flags.delete(flag));
    return [twoDigits(active.length), ...active].join(' ');
  }

  #deviceCommand([verb, ...words]: string[], isBroadcast: boolean): (() => Result) | undefined {
    const [first = '', second, third] = words;
    const setting = this.#settings.get(first);
    const moves = this.axes.length > 0;
    const hasStreams = moves && this.#settings.has('stream.numstreams');
    const hasTriggers = moves && (this.firmware < 700 || this.#settings.has('trigger.numtriggers'));
    if (verb === 'get' && first === 'version') return () => this.spec.firmware;
    if (verb === 'get' && setting) return () => String(setting.value);
    if (verb === 'set' && setting) return () => this.#set(first, setting, second);
    if (verb === 'io') return () => this.io.command(words);
    if (verb === 'stream' && hasStreams) return () => this.streams.command(words);
    if (verb === 'trigger' && hasTriggers) return () => this.triggers.command(words);
    if (verb === 'lockstep' && this.#settings.has('lockstep.numgroups'))
      return () => this.#lockstep.command(words);
    if (verb === 'renumber') return () => this.#renumber(first, isBroadcast);
    if (verb === 'system' && first === 'reset') return () => this.#afterQuiet(() => this.powerCycle());
    if (verb === 'system' && first === 'restore') return () => this.#restore();
    if (verb === 'tools' && first === 'echo') return () => words.slice(1).join(' ') || undefined;
    if (verb === 'tools' && first === 'setcomm')
      return () => this.#setComm(whole(second), whole(third, 1, 2));
    return undefined;
  }

  #set(name: string, setting: Setting, word: string | undefined): Result {
    const value = whole(word, ...(setting.range ?? refuse('BADCOMMAND')));
    if (name === 'comm.protocol') return this.#setComm(this.baud, value);
    setting.value = value;
    return undefined;
  }

  /** A number sent to all is that of the first in the chain. */
  #renumber(word: string, isBroadcast: boolean): Result {
    const address = (word ? whole(word, 1, 99) : 1) + (isBroadcast || !word ? this.placeInChain : 0);
    this.#settings.set('comm.address', {
      value: address <= 99 ? address : refuse('BADDATA'),
      range: [1, 99],
    });
    return undefined;
  }

  #restore(): Result {
    if (this.axes.some((axis) => axis.activity)) refuse('STATUSBUSY');
    for (const axis of this.axes) {
      const { unit } = axis;
      axis.settings = factorySettings(axis.spec, this.firmware);
      axis.slots.clear();
      if (axis.unit !== unit) axis.loseReference();
    }
    for (const [name, setting] of deviceSettings(this.spec, this.firmware))
      if (!name.startsWith('comm.')) this.#settings.set(name, setting);
    this.triggers.restore();
    return undefined;
  }

  #setComm(baud: number, protocol: number): Result {
    // Only some firmware 7 products still speak Binary, and the simulated ones do not.
    if (!BAUD_RATES.includes(baud) || (protocol === 1 && this.firmware >= 700)) refuse('BADDATA');
    return this.#afterQuiet(() => {
      this.baud = baud;
      if (protocol === 2) return;
      this.silent = true;
      this.switched.emit(baud);
    });
  }

  #afterQuiet(change: () => void): Result {
    this.#whenQuiet = change;
    this.noteTraffic();
    return undefined;
  }
}
