import type { WellPlan, WellPoint } from '../../shared/scan/plan';
import { labelsByWell } from '../../shared/scan/sample';
import type { Clock } from '../clock';
import type { Job, Stretch } from './job';
import { measure } from './measure';
import { standAt } from './stand';

/** Where an earlier part of the same run left off. */
export interface Progress {
  done: number;
  /** Since the last read of the plate began. */
  cycleAgeMs: number;
}

/** Reads channels at each site, once or at intervals. */
export class WellJob implements Job {
  readonly total: number;
  done: number;
  readonly #labels: Map<string, string[]>;
  readonly #everyMs: number;
  /** When the next read of the plate may begin, and the cycle that it is. */
  #next = { cycle: 1, dueMs: -Infinity };

  constructor(
    private readonly plan: WellPlan,
    private readonly clock: Clock,
    earlier?: Progress,
  ) {
    this.total = plan.points.length * plan.cycles;
    this.done = earlier?.done ?? 0;
    this.#labels = labelsByWell(plan.protocol);
    this.#everyMs = (plan.protocol.repeat?.everyMin ?? 0) * 60_000;
    if (earlier && earlier.done > 0) {
      this.#next = {
        cycle: Math.ceil(earlier.done / plan.points.length) + 1,
        dueMs: clock.nowMs() + this.#everyMs - earlier.cycleAgeMs,
      };
    }
  }

  get cycle(): number {
    return Math.min(this.plan.cycles, Math.floor(this.done / this.plan.points.length) + 1);
  }

  leftS(): number {
    const { points, cycles, cycleS } = this.plan;
    const begun = this.#next.cycle - 1;
    const thisCycleS = (begun - this.done / points.length) * cycleS;
    if (begun === cycles) return thisCycleS;
    const untilNextS = Math.max(thisCycleS, (this.#next.dueMs - this.clock.nowMs()) / 1000);
    return untilNextS + (cycles - begun - 1) * Math.max(cycleS, this.#everyMs / 1000) + cycleS;
  }

  async work(stretch: Stretch): Promise<void> {
    const { points } = this.plan;
    while (this.done < this.total && !stretch.pauseRequested()) {
      const index = this.done % points.length;
      const point = points[index];
      if (this.cycle === this.#next.cycle) await this.#beginCycle(stretch);
      else if (point) await this.#visit(stretch, point, index);
    }
  }

  async #beginCycle(stretch: Stretch): Promise<void> {
    const { cycle, dueMs } = this.#next;
    // Counting from when it was due keeps a long series from drifting.
    const beginsMs = Math.max(dueMs, this.clock.nowMs());
    if (dueMs > this.clock.nowMs()) await stretch.waitUntil(dueMs);
    if (!stretch.pauseRequested()) this.#next = { cycle: cycle + 1, dueMs: beginsMs + this.#everyMs };
  }

  async #visit(stretch: Stretch, point: WellPoint, index: number): Promise<void> {
    const { cycle, plan } = this;
    const stand = await standAt(stretch, plan.stage, point);
    const { channels, atMs } = await measure(stretch, plan.protocol, stand);
    const { stageMm, focusMm } = stand;
    const { well, site } = point;
    const place = { well, site, cycle, xMm: stageMm[0], yMm: stageMm[1], zMm: focusMm };
    stretch.run?.addRow({ ...place, labels: this.#labels.get(well), readings: channels }, atMs);
    this.done++;
    stretch.advanced(stageMm, { index, cycle, point, stageMm, focusMm, channels });
  }
}
