// 20 times: read a gauge; above 5 V switch one relay on, otherwise another.
// Usage: node threshold.mjs [ENDPOINT [BAUD]]. Without an endpoint it runs on the simulator.
import { DconBus, simulate } from 'benchline';

const simulator = process.argv[2] ? undefined : await simulate();
const { endpoint, baud } = simulator?.lines.dcon ?? {
  endpoint: process.argv[2],
  baud: Number(process.argv[3] ?? 9600),
};

const bus = await DconBus.open(endpoint, { baud });
try {
  const gauges = await bus.analogInput(1);
  const relays = await bus.relays(2);
  for (let round = 0; round < 20; round++) {
    const volts = await gauges.read(3, { fresh: true });
    const [on, off] = volts > 5 ? [3, 1] : [1, 3];
    await relays.set(off, false);
    await relays.set(on, true);
    console.log(`${volts} V: relay ${on}`);
  }
  await relays.set(1, false);
  await relays.set(3, false);
} finally {
  await bus.close();
  await simulator?.close();
}
