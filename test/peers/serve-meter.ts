import { systemClock } from '../../main/clock';
import { serveTcp } from '../../main/simulator/serve-tcp';
import { SimulatedMeter } from '../../main/simulator/text/scpi';
import { SimulatedWire } from '../../main/simulator/wire';

/** Serves a 34401A on loopback, and prints its line as `benchline simulate` does. */
async function main() {
  const wire = new SimulatedWire('meter', systemClock, 9600);
  const meter = new SimulatedMeter(wire);
  meter.signal = () => (meter.measures === 'VOLT' ? -1.25 : Infinity);
  console.log(`text\t${(await serveTcp(wire)).endpoint}\t${wire.baud}`);
}

void main();
