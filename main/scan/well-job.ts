import type { WellPlan, WellPoint } from '../../shared/scan/plan';
import { labelsByWell } from '../../shared/scan/sample';
import { sleep, type Clock } from '../clock';
import type { Job, JobContext } from './job';
import { measure, storeDark } from './measure';
import { standAt, type Stand } from './stand';

/** Room for a trip back to the first well that takes longer than planned. */
const EARLY_MS = 500;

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
    const { points, cycles, cycleS, returnS } = this.plan;
    const begun = this.#next.cycle - 1;
    const readS = cycleS - returnS;
    const thisCycleS = (begun - this.done / points.length) * readS;
    if (begun === cycles) return thisCycleS;
    const untilNextS = Math.max(thisCycleS + returnS, (this.#next.dueMs - this.clock.nowMs()) / 1000);
    return untilNextS + (cycles - begun - 1) * Math.max(cycleS, this.#everyMs / 1000) + readS;
  }

  async work(context: JobContext): Promise<void> {
    const { points } = this.plan;
    while (this.done < this.total && !context.pauseRequested()) {
      const index = this.done % points.length;
      const point = points[index];
      if (!point) return;
      if (index === 0) await this.#beginCycle(context, point);
      else await this.#read(context, point, index, await standAt(context, this.plan.stage, point));
    }
  }

  /** A cycle counts from its first reading, so the stage sets off early enough to stand there when that is due. */
  async #beginCycle(context: JobContext, point: WellPoint): Promise<void> {
    const { plan, clock } = this;
    const { cycle, dueMs } = this.#next;
    const leaveMs = dueMs - 1000 * plan.returnS - EARLY_MS;
    if (leaveMs > clock.nowMs()) await context.waitUntil(leaveMs);
    if (context.pauseRequested()) return;
    const stand = await standAt(context, plan.stage, point);
    // Counting from when it was due keeps a long series from drifting.
    const beginsMs = Math.max(dueMs, stand.sinceMs);
    if (beginsMs > clock.nowMs()) await sleep(clock, beginsMs - clock.nowMs(), context.signal);
    const standing = { ...stand, sinceMs: beginsMs };
    if (plan.protocol.lamp?.dark) await storeDark(context, plan.protocol, standing, cycle);
    await this.#read(context, point, 0, standing, () => {
      this.#next = { cycle: cycle + 1, dueMs: beginsMs + this.#everyMs };
    });
  }

  async #read(
    context: JobContext,
    point: WellPoint,
    index: number,
    stand: Stand,
    stored?: () => void,
  ): Promise<void> {
    const { cycle, plan } = this;
    const { channels, atMs } = await measure(context, plan.protocol, stand);
    const { stageMm, focusMm } = stand;
    const { well, site } = point;
    const place = { well, site, cycle, xMm: stageMm[0], yMm: stageMm[1], zMm: focusMm };
    context.run?.addRow({ ...place, labels: this.#labels.get(well), readings: channels }, atMs);
    this.done++;
    stored?.();
    context.advanced(stageMm, { index, cycle, point, stageMm, focusMm, channels });
  }
}
