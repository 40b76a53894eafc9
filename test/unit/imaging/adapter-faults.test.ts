import { describe, expect, it } from 'vitest';
import { sleep } from '../../../main/clock';
import { seededRandom } from '../../../main/simulator/random';
import { LAB_LATENCY_MS } from '../../support/lab-pc';
import { preset } from '../scan/models';
import { expectEveryFrameOnce, expectNothingArmed, expectRightPulses, microscope } from './support';

const SCANS = {
  area: preset('area_coverslip', { areaMm: [7, 9], exposureUs: 5000, originMm: [10, 10] }),
  continuous: preset('continuous_slide', { areaMm: [14, 20], originMm: [10, 10], direction: 'y' }),
  tdi: preset('tdi_96_wellplate', { originMm: [20, 10], areaMm: [2, 20], speedMmPerS: 200, direction: 'x' }),
};
const FAULTS = ['lost', 'unanswered', 'late', 'refused', 'stop', 'pause'];
const TRIALS = Number(process.env.SOAK_SEEDS ?? 2);
/** How long a device thinks. A slow one is sent the next command before it has answered. */
const [QUICK_MS, SLOW_MS] = [0.2, 9];
/** Refusing these leaves the scan impossible, or the device armed, and the error says so. */
const NEVER_REFUSED = /io info|disable|io set do \d 0:/;

/** Runs a scan behind the adapter, with one fault at its nth command. Gives the error that ended it, if one did. */
async function scanWith(mode: string, fault: string, nth: number, turnaroundMs: number) {
  let onCommand: (command: string) => boolean = () => true;
  const rig = await microscope({ stage: { turnaroundMs }, focus: { turnaroundMs } }, async (wire) => {
    wire.latencyMs = LAB_LATENCY_MS;
    const host = wire.connect();
    const { deliver } = host;
    host.deliver = (bytes) => onCommand(Buffer.from(bytes).toString()) && deliver(bytes);
    return host;
  });
  const plan = await rig.plan(SCANS[mode], { focusMap: true });
  const controller = new AbortController();
  let count = 0;
  onCommand = (command) => {
    if (++count !== nth) return true;
    if (fault === 'refused' && NEVER_REFUSED.test(command)) return true;
    const [, address, axis, id] = /(\d+) (\d+) (\d+)/.exec(command).map((part) => part.padStart(2, '0'));
    const header = `@${address} ${Number(axis)} ${id} `;
    if (fault === 'refused') rig.wire.send(Buffer.from(`${header}RJ IDLE -- BADDATA\r\n`));
    if (fault === 'stop') rig.clock.after(0, () => (controller.abort(), void rig.line.stopAll()));
    rig.wire.replyFault = (bytes) => {
      if (!Buffer.from(bytes).toString().startsWith(header)) return [{ bytes }];
      rig.wire.replyFault = undefined;
      return fault === 'unanswered' ? [] : [{ bytes, delayMs: fault === 'late' ? 300 + 37 * (nth % 30) : 0 }];
    };
    return fault !== 'lost' && fault !== 'refused';
  };
  const pauseRequested = () => fault === 'pause' && count >= nth;
  const error = await rig.run(plan, { signal: controller.signal, pauseRequested }).catch((caught) => caught);
  onCommand = () => true;
  rig.wire.replyFault = undefined;
  return { rig, plan, error, count };
}

describe.each(Object.keys(SCANS))('behind a slow adapter, a scan in %s mode', (mode) => {
  let commands: number | undefined;

  it.each(FAULTS)(
    'is whole, or resumes to be, after a command meets this: %s',
    async (fault) => {
      const random = seededRandom(FAULTS.indexOf(fault) + 1);
      commands ??= (await scanWith(mode, 'none', 0, QUICK_MS)).count;
      for (let trial = 0; trial < TRIALS; trial++) {
        const nth = 1 + Math.floor(random() * commands);
        const { rig, plan, error } = await scanWith(mode, fault, nth, trial % 2 ? SLOW_MS : QUICK_MS);
        expectNothingArmed(rig);
        await sleep(rig.clock, 300);
        expect([rig.x.isMoving, rig.y.isMoving, rig.focus.isMoving]).toEqual([false, false, false]);
        // A pass that was cut short is swept again.
        if (plan.tdi && error)
          rig.camera.frames.length =
            rig.progress.done * Math.round((1000 * SCANS.tdi.areaMm[0]) / plan.tdi.pulsePitchUm);
        if (error || fault === 'pause') await rig.run(plan);
        if (plan.tdi) expectRightPulses(rig.camera.frames, plan);
        else expectEveryFrameOnce(rig, plan);
      }
    },
    120_000,
  );
});
