import { expect } from 'vitest';
import { runImaging } from '../../../main/instruments/zaber/imaging/run-imaging';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { SimulatedWire } from '../../../main/simulator/wire';
import { createDemoAsciiLine } from '../../../main/simulator/zaber-ascii/demo-line';
import { TRIGGER_CHECK_MS } from '../../../main/simulator/zaber-ascii/triggers';
import { AsciiLine } from '../../../main/instruments/zaber/ascii/line';
import { framesOf } from '../../../shared/scan/frames';
import { planProtocol } from '../../../shared/scan/planner';
import { closeAfterTest } from '../../support/wires';
import { grid } from '../scan/models';

/** A homed XY stage and focus axis with a camera, which the test may give other firmware or less memory. */
export async function microscope(
  overrides = {},
  connect = async (wire) => wire.connect(),
  clock = new VirtualClock(),
) {
  const wire = new SimulatedWire('stage', clock, 115200);
  const sim = createDemoAsciiLine(wire, overrides);
  const line = closeAfterTest(new AsciiLine(await connect(wire), { clock }));
  const [stage, focus] = [await line.device(1), await line.device(2)];
  const roles = {
    x: { device: stage, driver: stage.axis(1) },
    y: { device: stage, driver: stage.axis(2) },
    focus: { device: focus, driver: focus.axis() },
  };
  await Promise.all(Object.values(roles).map(({ driver }) => driver.home()));
  await roles.focus.driver.moveAbsolute(1);
  const notes: string[] = [];
  const bench = { clock, axes: { byRole: (role) => roles[role] }, report: (_, text) => notes.push(text) };

  const model = async (name) => {
    const { driver } = roles[name];
    const { travel, speedPerS, accelerationPerS2 } = await driver.motion();
    const drive = {
      speedMmPerS: speedPerS,
      topSpeedMmPerS: speedPerS,
      accelerationMmPerS2: accelerationPerS2,
    };
    return {
      name,
      travelMm: travel,
      microstepMm: driver.microstep,
      positionMm: await driver.position(),
      ...drive,
    };
  };
  /** With `focusMap`, adds a map in which no two neighbours are alike. */
  const plan = async (protocol, { focusMap = false } = {}) => {
    const models = { x: await model('x'), y: await model('y'), focus: await model('focus') };
    const planned = (each) => planProtocol(each, { ...models, streams: true, moveOverheadS: 0, checkS: 0 });
    sim.camera.exposureUs = protocol.mode === 'tdi' ? 0 : protocol.exposureUs;
    if (!focusMap) return planned(protocol);
    const [rows, columns] = planned(protocol).focusMapShape;
    const offsetsUm = grid(rows, columns, (row, column) => 3 * ((7 * row + 3 * column) % 11) - 15);
    return planned({ ...protocol, focus: { kind: 'map', offsetsUm } });
  };
  const progress = { done: 0 };
  const run = (planned, options = {}) =>
    runImaging(bench, planned, {
      signal: new AbortController().signal,
      firstFrame: progress.done,
      pauseRequested: () => false,
      onProgress: (done) => (progress.done = done),
      ...options,
    });
  /** Calls back in device time, `delayMs` after the camera's nth trigger. */
  const afterTrigger = (count, delayMs, callback) => {
    const cancel = sim.stage.io.changed.on(() => {
      if (sim.camera.frames.length < count) return;
      cancel();
      clock.after(delayMs, callback);
    });
  };
  return { ...sim, clock, wire, line, roles, bench, notes, plan, run, progress, afterTrigger };
}

export function expectEveryFrameOnce({ camera }, plan) {
  const planned = [...framesOf(plan)];
  expect([camera.frames.length, camera.missed]).toEqual([planned.length, 0]);
  const worst = (error) => Math.max(...planned.map((frame, index) => error(camera.frames[index], frame)));
  expect(worst((seen, { xMm, yMm }) => Math.hypot(seen.xMm - xMm, seen.yMm - yMm))).toBeLessThan(0.005);
  expect(worst((seen, { focusMm = 1 }) => Math.abs(seen.focusMm - focusMm))).toBeLessThan(0.001);
  expect(worst((seen) => seen.focusBlurMm)).toBe(0);
}

export function expectNothingArmed({ stage, focusDevice }) {
  expect([stage.armed, focusDevice.armed]).toEqual([false, false]);
  expect([stage.io.read('do', 1), stage.io.read('do', 2)]).toEqual([0, 0]);
}

/** Each pass has one pulse for each pitch of its strip, on the strip's grid, with the direction and focus right. */
export function expectRightPulses(pulses, plan) {
  const pitchMm = plan.tdi.pulsePitchUm / 1000;
  const [along, across] = plan.direction === 'x' ? [0, 1] : [1, 0];
  // The gate and each pulse wait for the device's next check.
  const latencyMm = (2 * TRIGGER_CHECK_MS * plan.speedMmPerS) / 1000 + 1e-4;
  const rest = [...pulses];
  for (const { pass, focusMm = 1 } of framesOf(plan)) {
    const { firstMm, lastMm } = plan.passes[pass];
    const sign = Math.sign(lastMm[along] - firstMm[along]);
    const count = Math.round(Math.abs(lastMm[along] - firstMm[along]) / pitchMm);
    const strip = rest.splice(0, count);
    const wrong = strip.filter((pulse, nth) => {
      const place = [pulse.xMm, pulse.yMm];
      const lateMm = sign * (place[along] - firstMm[along]) - nth * pitchMm;
      const offLine =
        Math.abs(place[across] - firstMm[across]) > 0.005 || Math.abs(pulse.focusMm - focusMm) > 0.001;
      return offLine || lateMm < -1e-4 || lateMm > latencyMm || pulse.forward !== sign > 0;
    });
    expect({ pass, count: strip.length, wrong: wrong.slice(0, 3) }).toEqual({ pass, count, wrong: [] });
  }
  expect(rest).toEqual([]);
}
