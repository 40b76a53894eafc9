import { BenchlineError } from '../../shared/errors';
import { resolvePlate } from '../../shared/plate/plate';
import { benchDifferences } from '../../shared/runs/differences';
import type { RunDetails, RunLayout, RunPlace } from '../../shared/runs/records';
import type { ScanPlan, WellPlan } from '../../shared/scan/plan';
import type { Protocol } from '../../shared/scan/protocol';
import type { Bench } from '../bench/bench';
import { channelOf } from '../runs/begin-run';
import type { RunStore } from '../runs/store';
import type { Progress } from './well-job';

/** The protocol with what the planner chose written in, so that running it again goes the same way. */
function pinnedProtocol({ protocol, focus, fixedFocusMm, ...plan }: ScanPlan): Protocol {
  const pinned = {
    ...protocol,
    ...(focus?.kind === 'map' && { focus }),
    ...(fixedFocusMm !== undefined && { focusMm: fixedFocusMm }),
  };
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
  const { config, simulated } = bench;
  const { scaling, other } = benchDifferences(run, { config, simulated, devices: bench.devices() });
  const units = runLayout(bench, plan).channels.flatMap(({ name, unit }) => {
    const was = run.channels.find((channel) => channel.name === name)?.unit;
    return was === unit || scaling.length > 0
      ? []
      : `"${name}" was read in ${was}, and is now read in ${unit}.`;
  });
  const changes = [...other, ...scaling, ...units];
  // For a run from the other kind of bench, the store has a plainer refusal.
  if (changes.length > 0 && run.simulated === simulated) {
    refuse(
      `the bench has changed since, so its readings would not compare. ${changes.join(' ')} Change that back, or run the scan again.`,
    );
  }
  const [cycleStart] = done > 0 ? store.rows(run, Math.floor((done - 1) / length) * length, 1) : [];
  const beganMs = (cycleStart?.wallMs ?? 0) - 1000 * plan.firstReadS;
  return { done, cycleAgeMs: Math.max(0, bench.clock.wallMs() - beganMs) };
}
