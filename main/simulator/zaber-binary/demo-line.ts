import type { SimulatedWire } from '../wire';
import { SimulatedBinaryChain } from './chain';
import type { SimulatedBinaryDevice } from './device';
import { linearStage5, rotaryStage5 } from './models';

export interface DemoBinaryLine {
  chain: SimulatedBinaryChain;
  linear: SimulatedBinaryDevice;
  rotary: SimulatedBinaryDevice;
}

/** A linear stage as device 1 and a rotary stage as device 2, both firmware 5. Give it a wire at 9600 baud. */
export function createDemoBinaryLine(wire: SimulatedWire): DemoBinaryLine {
  const chain = new SimulatedBinaryChain(wire, [
    linearStage5({ address: 1, stage: { startsAt: 8 } }),
    rotaryStage5({ address: 2, stage: { startsAt: 30 } }),
  ]);
  return { chain, linear: chain.device(1), rotary: chain.device(2) };
}
