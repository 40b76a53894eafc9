// Moves the axes of two devices at once. If one fails, the others stop.
// Usage: node parallel-moves.mjs [ENDPOINT]. Without an endpoint it runs on the simulator.
import { AsciiLine, AxisGroup, simulate } from 'benchline';

const simulator = process.argv[2] ? undefined : await simulate();
const line = await AsciiLine.open(process.argv[2] ?? simulator.lines['zaber-ascii'].endpoint);
try {
  const [stage, focus] = await line.detect();
  const group = new AxisGroup([stage.axis(1), stage.axis(2), focus.axis(1)]);
  await group.home();
  const reachedMm = await group.moveAbsolute([60, 40, 5]);
  console.log(reachedMm.map((mm) => `${mm.toFixed(3)} mm`).join(', '));

  await stage.axis(1).moveRelative(-10, { wait: false });
  console.log('The program is free while X moves.');
  console.log(`${(await stage.axis(1).waitUntilIdle()).toFixed(3)} mm`);
} finally {
  await line.close();
  await simulator?.close();
}
