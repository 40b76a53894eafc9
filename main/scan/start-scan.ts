import { BenchlineError, throwIfAborted } from '../../shared/errors';
import type { RunTags } from '../../shared/runs/records';
import type { ScanPlan } from '../../shared/scan/plan';
import { parseProtocol, type Protocol, type WellProtocol } from '../../shared/scan/protocol';
import type { Activity } from '../bench/activities';
import type { Bench } from '../bench/bench';
import { beginRun, resumeRun } from '../runs/begin-run';
import type { RunStore } from '../runs/store';
import type { RunWriter } from '../runs/writer';
import { cameraSwitch } from './camera-switch';
import { ImagingJob } from './imaging-job';
import { abortWith } from './linked-abort';
import { planScan } from './plan-scan';
import { progressOf, runLayout } from './record';
import { scanResources } from './resources';
import { Scan } from './scan';
import { readOriginalSettings, SetUp, type OriginalSettings } from './set-up';
import { WellJob, type Progress } from './well-job';

export interface ScanOptions {
  /** Where the run is kept. Without it, readings only come through `read`. */
  store?: RunStore;
  /** Homes an axis that needs it. Without it, such a scan is refused. */
  home?: boolean;
  details?: Partial<RunTags>;
  signal?: AbortSignal;
  /** After a stall, a nudge or a lost device: wait for `resume` (the default), or end as failed. */
  onFault?: 'pause' | 'fail';
  /** A sequence's activity, which must own `scanResources`. It is used, and left running. */
  activity?: Activity;
  /** That sequence's run. */
  parentId?: number;
}

/** Plans a scan and makes every check that does not depend on homing. It moves nothing. */
export async function checkScan(
  bench: Bench,
  protocol: Protocol,
  options: Pick<ScanOptions, 'signal'> = {},
): Promise<ScanPlan> {
  const plan = await planScan(bench, protocol, options);
  if (plan.refusal) throw new BenchlineError('invalid-input', plan.refusal);
  if (plan.kind === 'imaging' && plan.pacing === 'pc') await cameraSwitch(bench, plan.trigger);
  return plan;
}

type OpenRun = (plan: ScanPlan, originals: OriginalSettings) => { run?: RunWriter; earlier?: Progress };

async function launch(
  bench: Bench,
  protocol: Protocol,
  options: ScanOptions,
  openRun: OpenRun,
  stored?: OriginalSettings,
): Promise<Scan> {
  const { home = false, signal } = options;
  // Owned before it is planned, so that nothing can move in between.
  const activity =
    options.activity ??
    bench.activities.begin({
      kind: 'scan',
      label: `the scan "${protocol.name}"`,
      ...scanResources(bench.config, protocol),
    });
  const release = (): void => (options.activity ? undefined : activity.end());
  const starting = new AbortController();
  const unlink = abortWith(starting, [signal, activity.signal]);
  try {
    throwIfAborted(signal);
    const plan = await checkScan(bench, protocol, { signal: starting.signal });
    const originals = stored ?? (await readOriginalSettings(bench, plan, signal));
    const setUp = new SetUp(bench, plan, activity, originals);
    await setUp.check(home, signal);
    const { run, earlier } = openRun(plan, originals);
    const job = plan.kind === 'wells' ? new WellJob(plan, bench.clock, earlier) : new ImagingJob(plan);
    const pausesOnFault = options.onFault !== 'fail';
    return new Scan({ bench, plan, job, setUp, activity, run, signal, pausesOnFault, release });
  } catch (error) {
    release();
    throw error;
  } finally {
    unlink();
  }
}

/** Rejects before any move, and stores nothing, when the scan cannot run. */
export async function startScan(bench: Bench, protocol: Protocol, options: ScanOptions = {}): Promise<Scan> {
  const { store, details, parentId } = options;
  const checked = parseProtocol(protocol);
  return launch(bench, checked, options, (plan, originals) => {
    const tags = { ...details, name: details?.name || checked.name };
    return {
      run:
        store &&
        beginRun(bench, store, { kind: 'scan', ...tags, ...runLayout(bench, plan), ...originals, parentId }),
    };
  });
}

/** The protocol of a run that can be resumed. A camera's files could not be matched up again, so imaging cannot. */
function storedProtocol(store: RunStore, runId: number): WellProtocol {
  const { kind, recipe } = store.get(runId);
  const protocol = kind === 'scan' ? parseProtocol(recipe, `The protocol of run ${runId}`) : undefined;
  if (protocol?.kind === 'wells') return protocol;
  throw new BenchlineError(
    'invalid-input',
    `Run ${runId} is not a well scan, and only those can be resumed. Run it again instead.`,
  );
}

/** Goes on with a well scan that ended early, from its first unread well, in the same run. */
export async function resumeScan(
  bench: Bench,
  runId: number,
  options: ScanOptions & { store: RunStore },
): Promise<Scan> {
  const { store } = options;
  const { status, untuned, channelMasks } = store.get(runId);
  const reopen: OpenRun = (plan) => ({
    earlier: plan.kind === 'wells' ? progressOf(bench, store, store.get(runId), plan) : undefined,
    run: resumeRun(bench, store, runId),
  });
  // After a kill or a lost line the devices still hold the scan's settings, and only the run knows their own.
  return launch(
    bench,
    storedProtocol(store, runId),
    options,
    reopen,
    status === 'aborted' ? undefined : { untuned, channelMasks },
  );
}
