import { BenchlineError } from '../../shared/errors';
import { resolvePlate } from '../../shared/plate/plate';
import type { RunDetails, RunLayout, RunPlace } from '../../shared/runs/records';
import type { ScanPlan, WellPlan } from '../../shared/scan/plan';
import type { Protocol } from '../../shared/scan/protocol';
import type { Bench } from '../bench/bench';
import { channelOf } from '../runs/begin-run';
import type { RunStore } from '../runs/store';
import type { Progress } from './well-job';

/** The protocol with what the planner chose written in, so that running it again goes the same way. */
export function pinnedProtocol({ protocol, focus, ...plan }: ScanPlan): Protocol {
  const pinned = focus?.kind === 'map' ? { ...protocol, focus } : protocol;
  return pinned.kind === 'imaging' && 'direction' in plan ? { ...pinned, direction: plan.direction } : pinned;
}

export function runLayout(bench: Bench, plan: ScanPlan): RunLayout {
  const { plate, positions, sites, labels } = plan.protocol;
  const wells = plan.kind === 'wells' ? plan : undefined;
  const hasWells = plate !== undefined || positions !== undefined;
  const columns: Record<keyof RunPlace, boolean> = {
    frame: !wells,
    pass: !wells,
    well: hasWells || wells !== undefined,
    site: hasWells && sites !== undefined && sites.rows * sites.columns > 1,
    cycle: (wells?.cycles ?? 1) > 1,
    xMm: true,
    yMm: true,
    zMm: plan.stage.focus !== undefined,
  };
  const grid = plate === undefined ? (hasWells ? undefined : sites) : resolvePlate(plate);
  const inputs = bench.io.inputs();
  return {
    channels: (wells?.protocol.read ?? []).flatMap((name) =>
      inputs.filter((input) => input.name === name).map(channelOf),
    ),
    places: (Object.keys(columns) as (keyof RunPlace)[]).filter((key) => columns[key]),
    labels: labels?.columns,
    deviations: (wells?.protocol.samples ?? 1) > 1,
    plate: grid && { rows: grid.rows, columns: grid.columns },
    recipe: pinnedProtocol(plan),
  };
}

/** Rows are stored in visiting order, so their count says which well is next. */
export function progressOf(bench: Bench, store: RunStore, run: RunDetails, plan: WellPlan): Progress {
  const refuse = (why: string): never => {
    throw new BenchlineError('invalid-input', `Run ${run.id} cannot be resumed: ${why}`, { run: run.id });
  };
  const { length } = plan.points;
  const done = run.rowCount;
  if (done >= length * plan.cycles) refuse('every well has been read. Export it, or run it again.');
  const now = runLayout(bench, plan).channels;
  for (const { name, unit } of run.channels) {
    const [before, after] = [run.bench, bench.config].map(({ inputs }) => {
      const input = inputs.find((each) => each.name === name);
      return JSON.stringify([input?.address, input?.channel, input?.scale?.gain, input?.scale?.offset ?? 0]);
    });
    if (before !== after || now.find((channel) => channel.name === name)?.unit !== unit) {
      refuse(
        `the wiring, scaling or unit of "${name}" has changed since, so its readings would not compare. Change it back, or run the scan again.`,
      );
    }
  }
  const [cycleStart] = done > 0 ? store.rows(run, Math.floor((done - 1) / length) * length, 1) : [];
  // That row was stored one site's time after its cycle began.
  const beganMs = (cycleStart?.wallMs ?? 0) - (1000 * plan.cycleS) / length;
  return { done, cycleAgeMs: Math.max(0, bench.clock.wallMs() - beganMs) };
}
