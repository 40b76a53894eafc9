import { Bench } from '../../../main/bench/bench';
import { parseBench } from '../../../main/bench/bench-file';
import { sleep } from '../../../main/clock';
import { simulatedPorts } from '../../../main/simulator/simulated-ports';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { SimulatedWire } from '../../../main/simulator/wire';
import { SimulatedAsciiChain } from '../../../main/simulator/zaber-ascii/chain';
import { focusStage, linearStage, xyStage } from '../../../main/simulator/zaber-ascii/models';
import { SimulatedBinaryChain } from '../../../main/simulator/zaber-binary/chain';
import { linearStage5, linearStage6 } from '../../../main/simulator/zaber-binary/models';
import { withAxis } from '../../../shared/bench/axis-edits';
import { closeAfterTest } from '../../support/wires';

const AXES = [
  { name: 'x', role: 'x', line: 'ascii', address: 1, axis: 1 },
  { name: 'y', role: 'y', line: 'ascii', address: 1, axis: 2 },
  { name: 'focus', role: 'focus', line: 'ascii', address: 2 },
  { name: 'ascii 6', line: 'ascii', address: 3 },
  { name: 'binary 5', line: 'binary', address: 1 },
  { name: 'binary 6', line: 'binary', address: 2 },
];

/** One axis for each way that a jog or a move is carried out. */
export const EACH_FIRMWARE = ['x', 'ascii 6', 'binary 5', 'binary 6'];

/** Two Zaber lines in memory, with every generation of firmware. `at` homes axes and moves them there. */
export async function motionRig({
  at = {},
  axes = AXES,
  asciiSpecs = undefined,
  binarySpecs = undefined,
  replyTimeoutMs = undefined,
} = {}) {
  const clock = new VirtualClock();
  const wires = { ascii: new SimulatedWire('A', clock, 115200), binary: new SimulatedWire('B', clock, 9600) };
  const chains = {
    ascii: new SimulatedAsciiChain(
      wires.ascii,
      asciiSpecs ?? [xyStage({ address: 1 }), focusStage({ address: 2 }), linearStage({ address: 3 })],
    ),
    binary: new SimulatedBinaryChain(
      wires.binary,
      binarySpecs ?? [linearStage5({ address: 1 }), linearStage6({ address: 2 })],
    ),
  };
  const lines = [
    { name: 'ascii', endpoint: 'A', protocol: 'zaber-ascii', replyTimeoutMs },
    { name: 'binary', endpoint: 'B', protocol: 'zaber-binary', replyTimeoutMs },
  ];
  const config = parseBench({ format: 'benchline-bench', version: 1, lines, axes });
  const bench = closeAfterTest(new Bench(config, { clock, ports: simulatedPorts(Object.values(wires)) }));
  const events: string[] = [];
  bench.events.on(({ text }) => events.push(text));
  await bench.connect();
  await bench.axes.home(Object.keys(at));
  await bench.axes.move(Object.entries(at).map(([axis, position]) => ({ axis, position })));

  const placeOf = (name: string) => axes.find((axis) => axis.name === name);
  const device = (name: string) => chains[placeOf(name).line].devices[placeOf(name).address - 1];
  return {
    bench,
    axes: bench.axes,
    clock,
    wires,
    chains,
    events,
    device,
    /** The truth: `physicalAt()` and `isMoving`. */
    stage: (name: string) => device(name).axes?.[(placeOf(name).axis ?? 1) - 1] ?? device(name).stage,
    wireOf: (name: string) => wires[placeOf(name).line],
    state: (name: string) => bench.axes.get(name).state(),
    wait: (ms: number) => sleep(clock, ms),
    configure: (name: string, change: object) => bench.reconfigure(withAxis(bench.config, name, change)),
  };
}
