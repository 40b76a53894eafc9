import { BenchlineError, messageOf, throwIfAborted } from '../../shared/errors';
import type { RunLayout } from '../../shared/runs/records';
import type { ScanPlan } from '../../shared/scan/plan';
import type { Activity } from '../bench/activities';
import type { Bench } from '../bench/bench';
import { requireModules } from './measure';
import { scanResources, type ScanResources } from './resources';
import { switchOff } from './switch-off';
import { applySettings, readSettings, restoreSettings, tuningOf } from './tuning';

/** What a scan is about to change. Its run keeps this, since a program that is killed puts nothing back. */
export type OriginalSettings = Pick<RunLayout, 'untuned' | 'channelMasks'>;

export async function readOriginalSettings(
  bench: Bench,
  plan: ScanPlan,
  signal?: AbortSignal,
): Promise<OriginalSettings> {
  const narrows = plan.kind === 'wells' && plan.protocol.narrowChannels;
  return {
    untuned: await readSettings(bench, tuningOf(plan), { signal }),
    channelMasks: narrows ? bench.io.channelMasks(plan.protocol.read) : [],
  };
}

/**
 * Owns what a scan changes on the bench before it starts: homing, tuning and disabled channels.
 * `Scan` applies it at each start and resume, and undoes it however it ends.
 */
export class SetUp {
  readonly #resources: ScanResources;
  #unhomed: string[] = [];
  #tuned = false;
  #restoreChannels: (() => Promise<void>) | undefined;

  constructor(
    private readonly bench: Bench,
    private readonly plan: ScanPlan,
    private readonly activity: Activity,
    private readonly before: OriginalSettings,
  ) {
    this.#resources = scanResources(bench.config, plan.protocol);
  }

  /** Throws unless every device is ready, or only needs the homing that `mayHome` allows. */
  async check(mayHome: boolean, signal?: AbortSignal): Promise<void> {
    const { bench, plan } = this;
    if (plan.kind === 'wells') requireModules(bench, plan.protocol.read);
    const unhomed: string[] = [];
    for (const name of this.#resources.axes) {
      const { homed, parked, moving } = await bench.axes.get(name).status({ signal });
      if (parked)
        throw new BenchlineError(
          'command-rejected',
          `The axis "${name}" is parked. Unpark it on the Motion screen.`,
          { axis: name },
        );
      if (moving)
        throw new BenchlineError(
          'move-interrupted',
          `The axis "${name}" is moving. Let go of the joystick and the knobs, and try again.`,
          { axis: name },
        );
      if (!homed) unhomed.push(name);
    }
    this.#unhomed = unhomed;
    if (mayHome || unhomed.length === 0) return;
    const names = unhomed.map((name) => `"${name}"`).join(' and ');
    const it = unhomed.length > 1 ? 'them' : 'it';
    throw new BenchlineError(
      'not-homed',
      `${names} ${unhomed.length > 1 ? 'are' : 'is'} not homed, so the scan cannot know where the stage is. Home ${it} first.`,
      { axes: unhomed },
    );
  }

  /** Straight after `check`. Again after each pause, since a device may have been restarted or replaced meanwhile. */
  async apply(signal: AbortSignal): Promise<void> {
    const { bench, plan, activity } = this;
    const unhomed = this.#unhomed;
    throwIfAborted(signal);
    this.#tuned = true;
    await applySettings(bench, tuningOf(plan), signal);
    if (unhomed.length > 0) await bench.axes.home(unhomed, { activity, signal });
    if (plan.kind === 'wells' && plan.protocol.narrowChannels) {
      this.#restoreChannels ??= await bench.io.disableUnused(plan.protocol.read, {
        signal,
        restoreTo: this.before.channelMasks,
      });
    }
  }

  /** Switches off a lamp or camera trigger that a fault may have left on. Resolves with what could not be reached. */
  async switchOutputOff(): Promise<string[]> {
    const { bench, plan } = this;
    const [output] = this.#resources.outputs;
    if (output === undefined) return [];
    const off = plan.kind === 'wells' ? plan.protocol.lamp?.off : undefined;
    return switchOff(bench, this.activity, output, off).then(
      () => [],
      (error: unknown) => [`"${output}" may still be on. ${messageOf(error)}`],
    );
  }

  /** Never throws. `completed` is the signal of a scan that reached its end, which alone may still move. */
  async undo(completed: AbortSignal | undefined): Promise<string[]> {
    const [problems] = await Promise.all([
      Promise.all([
        completed ? this.#returnFocus(completed) : this.switchOutputOff(),
        this.#tuned ? restoreSettings(this.bench, this.before.untuned ?? []) : [],
      ]),
      this.#restoreChannels?.(),
    ]);
    return problems.flat();
  }

  /** A map counts from the starting focus, so the next scan must find the focus there again. */
  async #returnFocus(signal: AbortSignal): Promise<string[]> {
    const { focus, stage } = this.plan;
    if (focus?.kind !== 'map' || !stage.focus) return [];
    return this.bench.axes
      .move([{ axis: stage.focus.name, position: focus.startMm }], { activity: this.activity, signal })
      .then(
        () => [],
        (error: unknown) => [
          `The focus is not back at its starting place, ${focus.startMm} mm. ${messageOf(error)}`,
        ],
      );
  }
}
