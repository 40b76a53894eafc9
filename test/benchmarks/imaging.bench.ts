import { Bench } from '../../main/bench/bench';
import { openDemoBench } from '../../main/bench/demo';
import { sleep } from '../../main/clock';
import { stageOutput } from '../../main/scan/imaging-stage';
import { planScan } from '../../main/scan/plan-scan';
import { startScan } from '../../main/scan/start-scan';
import { VirtualClock } from '../../main/simulator/virtual-clock';
import { wireTimeMs } from '../../main/simulator/wire';
import { distance } from '../../shared/plate/xy';
import { framesOf, stepS } from '../../shared/scan/frames';
import { PRESETS } from '../../shared/scan/presets';
import { jointMoveS, moveS } from '../../shared/scan/trapezoid';
import type { Row } from './row';
import { simulatorProcess } from './simulator-process';

const XY = ['x', 'y'];
const REPLY = '@01 0 OK IDLE -- 0\r\n';
/** What no program could overlap with the motion: starting the stage, seeing it end, and disarming it. */
const FEWEST_COMMANDS = {
  frames: ['stream 1 setup live 1 2', 'stream 1 line abs 40000000 40000000', '', 'stream 1 setup disable'],
  tdi: [
    'trigger 1 when 1 dist 75000',
    'trigger 1 action a io set do 1 t',
    'trigger 1 enable',
    'stream 1 setup live 1 2',
    'stream 1 io set do 2 1',
    'stream 1 line abs 130000000 0',
    '',
    'trigger 1 disable',
    'stream 1 setup disable',
  ],
};

/** Trapezoids and exposures alone, from the home position. */
function motionS(plan) {
  const stops = plan.protocol.mode === 'area';
  const legs = stops
    ? [...framesOf(plan)].map(({ xMm, yMm }) => ({ startMm: [xMm, yMm], endMm: [xMm, yMm] }))
    : plan.passes;
  const sweep = { ...plan.stage[plan.direction], speedMmPerS: plan.speedMmPerS };
  return legs.reduce((sum, { startMm, endMm }, index) => {
    const reachS =
      index > 0 ? stepS(plan, legs[index - 1].endMm, startMm) : jointMoveS(plan.stage, [0, 0], startMm);
    return sum + reachS + (stops ? plan.protocol.exposureUs / 1e6 : moveS(distance(startMm, endMm), sweep));
  }, 0);
}

function fewestBytesS({ protocol }) {
  const commands = FEWEST_COMMANDS[protocol.mode === 'tdi' ? 'tdi' : 'frames'];
  return wireTimeMs(commands.map((text) => `/1 ${text}\n${REPLY}`).join('').length, 115200) / 1000;
}

/** The same area, camera and speed limit. In simulated time, which flatters it: its PC is never late. */
async function pacedByPcS(protocol) {
  const clock = new VirtualClock();
  const { bench } = await openDemoBench({ clock });
  await bench.axes.home(XY);
  const plan = await planScan(bench, { ...protocol, mode: 'area' });
  const axes = XY.map((name) => bench.axes.get(name).driver);
  const speedPerS = protocol.speedMmPerS || undefined;
  const setCamera = await stageOutput(bench, 1);
  const startMs = clock.nowMs();
  for (const { xMm, yMm } of framesOf(plan)) {
    await Promise.all([xMm, yMm].map((mm, index) => axes[index].moveAbsolute(mm, { speedPerS })));
    await setCamera(true);
    await Promise.all([sleep(clock, protocol.exposureUs / 1000), setCamera(false)]);
  }
  const tookS = (clock.nowMs() - startMs) / 1000;
  await bench.close();
  return tookS;
}

async function measure(bench, protocol): Promise<Row[]> {
  await bench.axes.move(XY.map((axis) => ({ axis, position: 0 })));
  const scan = await startScan(bench, protocol, { onFault: 'fail' });
  const startMs = performance.now();
  const { fault } = await scan.done;
  const ours = (performance.now() - startMs) / 1000;
  if (fault) throw new Error(fault.message);
  const { plan } = scan;
  const row = { work: `Imaging, ${protocol.name}`, ours, unit: 's' };
  return [
    {
      ...row,
      beside: 'motion, exposure and the fewest bytes',
      theirs: motionS(plan) + fewestBytesS(plan),
      target: { atMost: 1.05 },
    },
    { ...row, beside: 'motion and exposure alone', theirs: motionS(plan) },
    {
      ...row,
      beside: 'stop-and-shoot paced by the PC',
      theirs: await pacedByPcS(protocol),
      target: { atMost: 1 },
    },
    {
      ...row,
      work: `Estimate, ${protocol.name}`,
      beside: 'the run',
      ours: plan.durationS,
      theirs: ours,
      target: { atLeast: 0.97, atMost: 1.03 },
    },
  ];
}

export async function run(): Promise<Row[]> {
  const simulator = await simulatorProcess();
  const bench = await Bench.open(simulator.config);
  try {
    await bench.axes.home(XY);
    const rows = [];
    for (const protocol of PRESETS)
      if (protocol.kind === 'imaging') rows.push(...(await measure(bench, protocol)));
    return rows;
  } finally {
    await bench.close();
    await simulator.close();
  }
}
