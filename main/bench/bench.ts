import { channelEdit, type ChannelEdit } from '../../shared/bench/channel-edit';
import type { BenchConfig } from '../../shared/bench/config';
import { roleOf } from '../../shared/bench/protocols';
import { hasRenames, type Renames } from '../../shared/bench/renames';
import type { BenchEvent, DeviceRecord } from '../../shared/bench/state';
import { samePort } from '../../shared/bench/wiring';
import { BenchlineError, messageOf } from '../../shared/errors';
import { systemClock, type Clock } from '../clock';
import { Closable } from '../dispose';
import { Emitter } from '../emitter';
import { systemPorts, type PortSystem } from '../transport/port-system';
import { Activities, type Activity } from './activities';
import { Alarms } from './alarms/alarms';
import { BenchAxes } from './axes/bench-axes';
import type { BenchContext } from './contracts';
import { BenchIo } from './io/bench-io';
import { KeptLine } from './line';
import { OutputWatch } from './output-watch';

export interface BenchOptions {
  clock?: Clock;
  ports?: PortSystem;
  simulated?: boolean;
}

/**
 * A bench's open lines, with its channels, outputs and axes by name, its alarms and Stop all.
 * The app opens one through `Workbench`; the command line and the library open their own.
 */
export class Bench extends Closable implements BenchContext {
  readonly events = new Emitter<BenchEvent>();
  /** The lines' states, the activities or the configuration. */
  readonly changed = new Emitter();
  readonly configChanged = new Emitter();
  /** These two fire just before `configChanged`. */
  readonly renamed = new Emitter<Renames>();
  readonly edited = new Emitter<ChannelEdit>();
  readonly activities: Activities = new Activities(() => this.alarms.assertNotStopped());
  readonly clock: Clock;
  readonly ports: PortSystem;
  readonly simulated: boolean;
  readonly lines: readonly KeptLine[];
  readonly io: BenchIo;
  readonly axes: BenchAxes;
  readonly alarms: Alarms;
  #config: BenchConfig;
  #closing: Promise<void> | undefined;

  /**
   * Moves nothing and writes nothing, unless an alarm trips: those that act have read their channels by the time this
   * resolves. A line that cannot be opened is shown as down, and tried again.
   */
  static async open(config: BenchConfig, options: BenchOptions = {}): Promise<Bench> {
    const bench = new Bench(config, options);
    await bench.connect();
    await bench.alarms.armed();
    return bench;
  }

  /** Opens nothing until `connect`, so that a screen can show the lines as they come up. */
  constructor(
    config: BenchConfig,
    { clock = systemClock, ports = systemPorts, simulated }: BenchOptions = {},
  ) {
    super();
    this.#config = config;
    this.clock = clock;
    this.ports = ports;
    this.simulated = simulated ?? config.simulated ?? false;
    const stateChanged = (): void => this.changed.emit();
    const host = { clock, ports, stateChanged, report: this.report.bind(this) };
    this.lines = config.lines.map((line) => new KeptLine(line, host));
    this.activities.changed.on(stateChanged);
    this.configChanged.on(stateChanged);
    this.io = new BenchIo(this, () => this.alarms);
    this.axes = new BenchAxes(this);
    this.alarms = new Alarms(this);
  }

  get config(): BenchConfig {
    return this.#config;
  }

  async connect(): Promise<void> {
    await Promise.all(this.lines.map((line) => line.start()));
  }

  line(name: string): KeptLine {
    const line = this.lines.find(({ config }) => config.name === name);
    if (!line) throw new BenchlineError('unknown-name', `The bench has no line named "${name}".`, { name });
    return line;
  }

  /** Takes a configuration with the same wiring. A line whose port or rate changed is opened again. */
  async reconfigure(config: BenchConfig): Promise<void> {
    const edit = channelEdit(this.#config, config);
    this.#config = config;
    this.io.follow(edit);
    this.alarms.follow(edit);
    this.edited.emit(edit);
    if (hasRenames(edit.renames)) this.renamed.emit(edit.renames);
    this.configChanged.emit();
    await Promise.all(
      config.lines.map(async (next) => {
        const line = this.line(next.name);
        const isSame = samePort(line.config, next);
        line.config = next;
        if (isSame) return;
        this.report(
          'device',
          `The line "${next.name}" is opened again with other settings, on ${next.endpoint}.`,
          next.name,
        );
        await line.reopen();
      }),
    );
  }

  report(kind: BenchEvent['kind'], text: string, subject?: string): void {
    this.events.emit({ kind, text, subject, atMs: this.clock.nowMs() });
  }

  /** For a run, which must fail when the watch's signal aborts. Close it before the safe states are set. */
  watchOutputs(activity: Activity): OutputWatch {
    return new OutputWatch(this, activity);
  }

  devices(): DeviceRecord[] {
    return [...this.io.devices(), ...this.axes.devices()];
  }

  /**
   * Halts every axis, ends scans and sequences, and sets the safe states. Resolves with what could not be reached.
   * A recording goes on: it drives nothing, and what follows a stop is often what the user most needs to see.
   */
  async stopAll(reason = 'Stop all was pressed.', { byAlarm = false } = {}): Promise<string[]> {
    if (!byAlarm) this.alarms.yieldToStop();
    const failed = (error: unknown): string[] => [messageOf(error)];
    // Both start in this turn, so that nothing can queue a move or a write between them.
    const stopping = this.lines.map((line) => this.#stopLine(line).catch(failed));
    const ending = this.activities.abort(reason, ({ kind }) => kind !== 'recording');
    this.report('stop-all', reason);
    const problems = (await Promise.all(stopping)).flat();
    for (const problem of problems) this.report('device', problem);
    await ending;
    return problems;
  }

  /** Ends what is running and closes the lines. Outputs stay as they are: call `stopAll` first to make them safe. */
  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  /** A line that is being searched or opened is not dead, so its stop waits for it. */
  async #stopLine({ config: { name, protocol }, opening }: KeptLine): Promise<string[]> {
    const outputs = this.#config.outputs.filter(({ line }) => line === name).map((output) => output.name);
    const link = roleOf(protocol) === 'io' ? undefined : this.axes.link(name);
    const problems = await (link?.stopAll() ?? this.io.applySafeStates(outputs));
    if (problems.length === 0 || !opening) return problems;
    await opening;
    if (link) return link.missedStop ? problems : [];
    return this.io.applySafeStates(outputs);
  }

  async #close(): Promise<void> {
    this.activities.seal();
    await this.activities.abort('The bench was closed.');
    this.alarms.close();
    this.axes.close();
    // The lines must close even if a module cannot be left as it was found.
    await this.io.close().catch(() => undefined);
    await Promise.all(this.lines.map((line) => line.close()));
  }
}
