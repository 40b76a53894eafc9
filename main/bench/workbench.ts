import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { editMustWait, followRenames } from '../../shared/bench/channel-edit';
import type { BenchConfig } from '../../shared/bench/config';
import { hasRenames, renamesBetween, type Renames } from '../../shared/bench/renames';
import type { WorkbenchState } from '../../shared/bench/state';
import { axesWithOtherLimits, sameWiring } from '../../shared/bench/wiring';
import { BenchlineError, messageOf } from '../../shared/errors';
import { systemClock } from '../clock';
import { Emitter } from '../emitter';
import { writeJsonFile } from '../files/json-file';
import { DemoWorld } from '../simulator/demo-bench';
import { LineQueue } from '../transport/line-queue';
import { Bench, type BenchOptions } from './bench';
import { emptyBench, parseBench, readBenchFile } from './bench-file';
import { demoOptions } from './demo';
import { droppedOutputs, missedStops } from './left-unsafe';
import { RecentBenches } from './recent-benches';

/** Where a bench is saved, and where its ports come from. The demo bench is saved nowhere. */
interface Source {
  path: string | undefined;
  options: BenchOptions;
}

/**
 * The bench that the app has open: opens, edits, saves and remembers it, for the IPC handlers.
 * An edit to the lines, devices or axes replaces `current` with a new `Bench`; any other reconfigures it in place.
 */
export class Workbench {
  /** `current` is another object. */
  readonly changed = new Emitter();
  readonly stateChanged = new Emitter();
  /** The bench before `current` was closed with something still unsafe, which only the user can now put right. */
  readonly leftUnsafe = new Emitter<BenchlineError>();
  /** An edit has renamed something. Fires before the bench has the new names. */
  readonly renamed = new Emitter<Renames>();
  current: Bench | undefined;
  #source: Source = { path: undefined, options: {} };
  #problem: string | undefined;
  /** Resolves once `current` is the next bench. */
  #replacing: Promise<unknown> | undefined;
  readonly #recent: RecentBenches;
  /** Changes run one at a time, so that two quick edits both land. */
  readonly #changes = new LineQueue();

  constructor(
    private readonly dataDir: string,
    private readonly options: BenchOptions = {},
  ) {
    this.#recent = new RecentBenches(dataDir);
  }

  get recent(): string[] {
    return this.#recent.paths;
  }

  require(): Bench {
    if (this.current) return this.current;
    throw new BenchlineError('no-bench', 'No bench is open. Find your devices, or try the demo bench.');
  }

  state(): WorkbenchState {
    const bench = this.current && {
      config: this.current.config,
      simulated: this.current.simulated,
      path: this.#source.path,
      lines: this.current.lines.map(({ state }) => state),
      activities: this.current.activities.list(),
    };
    return { bench, recent: this.recent, problem: this.#problem };
  }

  /** Opens what is asked for, or else what was open last. A file that has gone bad is reported in the state, and left as it is. */
  async restore({ demo, path }: { demo?: boolean; path?: string } = {}): Promise<void> {
    await mkdir(this.dataDir, { recursive: true });
    await this.#recent.load();
    const last = path ?? this.recent[0];
    try {
      if (demo || (this.#recent.demoWasLast && !path)) await this.openDemo();
      else if (last) await this.openFile(last);
    } catch (error) {
      this.#problem = messageOf(error);
      this.stateChanged.emit();
    }
  }

  openDemo(): Promise<void> {
    return this.#changes.run(() => {
      const world = new DemoWorld(this.options.clock ?? systemClock);
      return this.#switchTo(world.config, { path: undefined, options: demoOptions(world) });
    });
  }

  openFile(path: string): Promise<void> {
    return this.#changes.run(async () =>
      this.#switchTo(await readBenchFile(path), { path: resolve(path), options: this.options }),
    );
  }

  /** An empty bench, saved in the data folder under a name that is free. */
  openNew(): Promise<void> {
    return this.#changes.run(async () => {
      this.current?.activities.assertIdle();
      let path = join(this.dataDir, 'bench.json');
      for (let count = 2; existsSync(path); count++) path = join(this.dataDir, `bench-${count}.json`);
      const config = emptyBench();
      await writeJsonFile(path, config);
      await this.#switchTo(config, { path, options: this.options });
    });
  }

  saveAs(path: string): Promise<void> {
    return this.#changes.run(async () => {
      const { config } = this.require();
      if (!this.#source.path) {
        throw new BenchlineError(
          'unsupported',
          'The demo bench has no real ports, so it cannot be saved as a file.',
        );
      }
      await writeJsonFile(path, config);
      this.#source.path = resolve(path);
      await this.#recent.remember(this.#source.path);
      this.stateChanged.emit();
    });
  }

  /** Saves first, so that a change which cannot be saved is not made. */
  updateConfig(change: (config: BenchConfig) => BenchConfig): Promise<void> {
    return this.#changes.run(async () => {
      const bench = this.require();
      const config = parseBench(
        followRenames(bench.config, change(structuredClone(bench.config))),
        'This change',
      );
      await (sameWiring(bench.config, config) ? this.#adjust(bench, config) : this.#reopen(bench, config));
    });
  }

  /** As on the bench. One that an edit is reopening has lost its lines, so the stop goes on to the next. */
  async stopAll(reason?: string): Promise<string[]> {
    const bench = this.current;
    const problems = (await bench?.stopAll(reason)) ?? [];
    await this.#replacing;
    return this.current === bench ? problems : this.stopAll(reason);
  }

  /** Stops the axes, makes the outputs safe and closes the lines. Resolves with what could not be reached. */
  shutDown(): Promise<string[]> {
    this.current?.activities.seal();
    const stopping = this.stopAll('Benchline was closed.');
    return this.#changes.run(async () => {
      this.#changes.close(new BenchlineError('no-bench', 'Benchline is closing.'));
      const problems = await stopping;
      await this.current?.close();
      return problems;
    });
  }

  async #switchTo(config: BenchConfig, source: Source): Promise<void> {
    this.current?.activities.assertIdle();
    this.current?.activities.seal();
    // Once a bench is closed, Stop all and its alarms can no longer reach it.
    const problems = (await this.current?.stopAll('Another bench was opened.')) ?? [];
    this.#source = source;
    this.#problem = undefined;
    await this.#recent.remember(source.path);
    await this.#replace(config, () => problems);
  }

  async #save(config: BenchConfig): Promise<void> {
    if (this.#source.path) await writeJsonFile(this.#source.path, config);
  }

  #tellRenames(config: BenchConfig): void {
    const renames = renamesBetween(this.require().config, config);
    if (hasRenames(renames)) this.renamed.emit(renames);
  }

  /** A run is checked against the soft limits once, so an axis is owned for as long as its own are being changed. */
  async #adjust(bench: Bench, config: BenchConfig): Promise<void> {
    const mustWait = (): string | undefined => editMustWait(bench.config, config, bench.activities.list());
    const axes = axesWithOtherLimits(bench.config, config);
    const owner =
      axes.length > 0
        ? bench.activities.begin({ kind: 'manual', label: `setting up ${axes.join(', ')}`, axes })
        : undefined;
    try {
      const first = mustWait();
      if (first) throw new BenchlineError('in-use', first);
      await this.#save(config);
      // Asked again, since a run may have begun while the file was being written.
      const why = mustWait();
      if (why) {
        await this.#save(bench.config);
        throw new BenchlineError('in-use', why);
      }
      const dropped = droppedOutputs(bench, config);
      this.#tellRenames(config);
      const reconfiguring = bench.reconfigure(config);
      this.#warn(bench, dropped);
      await reconfiguring;
    } finally {
      owner?.end();
    }
  }

  async #reopen(bench: Bench, config: BenchConfig): Promise<void> {
    bench.activities.assertIdle();
    const unseal = bench.activities.seal();
    try {
      await this.#save(config);
    } catch (error) {
      unseal();
      throw error;
    }
    this.#tellRenames(config);
    // Closing disarms the watchdogs, and a valve that stays open must not lose its own.
    const armed = bench.io.modules().filter(({ watchdog }) => watchdog === 'armed');
    const dropped = droppedOutputs(bench, config);
    await this.#replace(config, () => [...missedStops(bench), ...dropped], bench);
    for (const { line, address } of armed) await this.require().io.moduleAt(line, address)?.watchdog.rearm();
  }

  /** `leftOver` is asked once the present bench has closed. The next goes on with the totals of `edited`. */
  async #replace(config: BenchConfig, leftOver: () => string[], edited?: Bench): Promise<void> {
    await (this.#replacing = this.current?.close());
    const bench = (this.current = new Bench(config, this.#source.options));
    bench.changed.on(() => this.stateChanged.emit());
    const connecting = bench.connect();
    this.changed.emit();
    this.stateChanged.emit();
    if (edited) bench.io.continueFrom(edited.io);
    this.#warn(bench, leftOver());
    await connecting;
  }

  #warn(bench: Bench, problems: string[]): void {
    if (problems.length === 0) return;
    const message = `The bench may not be safe. ${problems.join(' ')} Benchline will not try again by itself: check by hand, or press Stop all once the devices are connected in the open bench.`;
    bench.report('device', message);
    this.leftUnsafe.emit(new BenchlineError('device-fault', message, { problems }));
  }
}
