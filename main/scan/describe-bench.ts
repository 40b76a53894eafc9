import { PROTOCOL_INFO } from '../../shared/bench/protocols';
import { inputsBehind } from '../../shared/bench/channels';
import { BenchlineError } from '../../shared/errors';
import { variesFocus } from '../../shared/scan/focus';
import type { AxisModel, IoModel, StageModel } from '../../shared/scan/plan';
import type { Protocol } from '../../shared/scan/protocol';
import type { Bench } from '../bench/bench';
import type { WaitOptions } from '../instruments/motion/axis';
import { canStream } from './imaging-stage';
import { scanResources } from './resources';
import { wireTimeMs } from '../transport/wire-time';

// What the planner needs to know of a bench: its axes, and how long its lines and modules take.

/** A write and its read-back. */
const SWITCH_BYTES = 42;
/** What the PC and its adapter add to the two exchanges of a move. */
const MOVE_LATENCY_S = 0.0025;

/** So much delay is the PC's own, and is in the figures here and in the planner. */
const USUAL_DELAY_MS = 2;
/** In exchanges that wait for the adapter. A check, and the last sample of a reading, wait side by side. */
const WAITS = { move: 1, check: 0.8, switch: 2, furtherSample: 1 };

function delayS(bench: Bench, lines: readonly (string | undefined)[]): number {
  const delaysMs = lines.map((line) => (line === undefined ? 0 : (bench.line(line).roundTrip?.delayMs ?? 0)));
  const slowestMs = Math.max(0, ...delaysMs);
  return slowestMs > USUAL_DELAY_MS ? slowestMs / 1000 : 0;
}

function wireS({ config }: Bench, lineName: string | undefined, bytes: number): number {
  const line = config.lines.find(({ name }) => name === lineName);
  return line ? wireTimeMs(bytes, line.baud ?? PROTOCOL_INFO[line.protocol].baud) / 1000 : 0;
}

async function describeAxis(bench: Bench, name: string, options: WaitOptions): Promise<AxisModel> {
  const axis = bench.axes.get(name);
  const described = await axis.describe(options);
  if (described.unit !== 'mm') {
    const remedy =
      described.unit === 'native'
        ? 'Give its step size on the Motion screen.'
        : 'Give its role to a linear axis.';
    throw new BenchlineError(
      'unsupported',
      `A scan works in mm, and the axis "${name}" (${described.model}) does not. ${remedy}`,
      { axis: name },
    );
  }
  return {
    name,
    travelMm: described.travel,
    softLimitsMm: described.softLimits,
    speedMmPerS: described.speedPerS,
    accelerationMmPerS2: described.accelerationPerS2,
    microstepMm: described.microstep,
    positionMm: described.homed ? await axis.position(options) : undefined,
    approachMm: axis.config.approachMm,
    travelHeight: axis.config.travelHeight,
  };
}

async function runsOnStreams(bench: Bench, protocol: Protocol, focuses: boolean): Promise<boolean> {
  if (protocol.kind !== 'imaging' || !(await canStream(bench))) return false;
  // TDI refocuses between sweeps, when the PC has the time to do it.
  if (await canStream(bench, { refocusing: focuses && protocol.mode !== 'tdi' })) return true;
  if (protocol.mode === 'area') return false;
  throw new BenchlineError(
    'unsupported',
    'To refocus while the stage moves, the focus must be a device of its own, with streams and a digital input. Use area mode, or scan without focus.',
  );
}

export async function describeStage(
  bench: Bench,
  protocol: Protocol,
  options: WaitOptions,
): Promise<StageModel> {
  const { axes } = scanResources(bench.config, protocol);
  const [x, y, focus] = await Promise.all(axes.map((name) => describeAxis(bench, name, options)));
  if (!x || !y) throw new BenchlineError('internal', 'A scan has no X or no Y axis.');
  const configs = axes.map((name) => bench.axes.get(name).config);
  const devicesOn = (name: string): number =>
    new Set(configs.filter(({ line }) => line === name).map(({ address }) => address)).size;
  const slowestLineS = (bytesOn: (line: string) => number): number =>
    Math.max(...configs.map(({ line }) => wireS(bench, line, bytesOn(line))));
  const lateS = delayS(
    bench,
    configs.map(({ line }) => line),
  );
  return {
    x,
    y,
    focus,
    streams: await runsOnStreams(bench, protocol, focus !== undefined && variesFocus(protocol)),
    moveOverheadS:
      slowestLineS((line) => bench.axes.line(line).wireBytes.move) + MOVE_LATENCY_S + WAITS.move * lateS,
    checkS:
      slowestLineS((line) => devicesOn(line) * bench.axes.line(line).wireBytes.check) + WAITS.check * lateS,
    ...(lateS > 0 && { delayS: lateS }),
  };
}

/** Also refuses channels and outputs that the bench lacks, and values that they cannot take. */
export function describeIo(bench: Bench, protocol: Protocol): IoModel {
  const { config, io } = bench;
  const [output] = scanResources(config, protocol).outputs;
  const { on = true, off = false } = (protocol.kind === 'wells' && protocol.lamp) || {};
  if (output !== undefined) for (const value of [on, off]) io.checkOutput(output, value);
  const switching = config.outputs.find(({ name }) => name === output) ?? bench.axes.byRole('x')?.config;
  const switchS =
    wireS(bench, switching?.line, SWITCH_BYTES) + WAITS.switch * delayS(bench, [switching?.line]);
  if (protocol.kind !== 'wells') return { readS: 0, switchS };
  const { read, samples = 1, narrowChannels: unusedDisabled } = protocol;
  const lateS = delayS(
    bench,
    inputsBehind(config, read).map(({ line }) => line),
  );
  const readS = io.freshReadMs(read, { samples, unusedDisabled }) / 1000;
  return { readS: readS + WAITS.furtherSample * (samples - 1) * lateS, switchS };
}
