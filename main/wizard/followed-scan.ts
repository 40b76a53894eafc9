import type { ScanProgress, ScanRun } from '../../shared/ipc/scan';
import type { RunChannel } from '../../shared/runs/records';
import { previewOf } from '../../shared/wizard/preview';
import type { Cancel, Clock } from '../clock';
import type { RunStore } from '../runs/store';
import type { Scan } from '../scan/scan';
import { WellMeans } from './well-means';

const REPORT_EVERY_MS = 100;

/** Keeps what the window shows of a scan, so that a window that reloads finds all of it again. */
export class FollowedScan {
  readonly #means = new WellMeans();
  readonly #channels: RunChannel[];

  constructor(
    readonly scan: Scan,
    store: RunStore,
    clock: Clock,
    report: (progress: ScanProgress) => void,
  ) {
    const run = scan.runId === undefined ? undefined : store.get(scan.runId);
    this.#channels = run?.channels ?? [];
    const add = (well: string, cycle: number, readings: readonly { value: number | null }[]): void =>
      this.#means.add(
        well,
        cycle,
        readings.map(({ value }) => value),
      );
    if (run && scan.plan.kind === 'wells') {
      const readEarlier = store.rows(run, Math.max(0, run.rowCount - scan.plan.points.length));
      for (const { well = '', cycle = 1, readings } of readEarlier) add(well, cycle, readings);
    }
    scan.read.on(({ point, cycle, channels }) => add(point.well, cycle, channels));

    let { phase } = scan.state;
    let pending: Cancel | undefined;
    const send = (): void => {
      pending?.();
      pending = undefined;
      phase = scan.state.phase;
      report(this.#progress(this.#means.takeChanged()));
    };
    scan.changed.on((state) => {
      if (state.phase === phase) pending ??= clock.after(REPORT_EVERY_MS, send);
      else send();
    });
  }

  view(): ScanRun {
    const { plan } = this.scan;
    const progress = this.#progress(this.#means.means());
    return {
      ...progress,
      protocol: { ...plan.protocol, focusMm: plan.fixedFocusMm ?? plan.protocol.focusMm },
      preview: previewOf(plan),
      channels: this.#channels,
    };
  }

  #progress(wells: ScanProgress['wells']): ScanProgress {
    return { runId: this.scan.runId, state: this.scan.state, cycle: this.#means.cycle, wells };
  }
}
