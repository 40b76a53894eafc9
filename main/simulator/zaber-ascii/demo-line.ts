import type { SimulatedWire } from '../wire';
import type { SimulatedAsciiAxis } from './axis';
import { SimulatedCamera } from './camera';
import { SimulatedAsciiChain } from './chain';
import type { SimulatedAsciiDevice } from './device';
import { SimulatedJoystick } from './joystick';
import { focusStage, joystick, xyStage, type AsciiDeviceSpec } from './models';

export interface DemoAsciiLine {
  chain: SimulatedAsciiChain;
  stage: SimulatedAsciiDevice;
  focusDevice: SimulatedAsciiDevice;
  joystick: SimulatedJoystick;
  x: SimulatedAsciiAxis;
  y: SimulatedAsciiAxis;
  focus: SimulatedAsciiAxis;
  camera: SimulatedCamera;
}

/** An XY stage at address 1, a focus axis at 2 and a joystick at 3, with a camera wired to the first two. */
export function createDemoAsciiLine(
  wire: SimulatedWire,
  overrides: { stage?: Partial<AsciiDeviceSpec>; focus?: Partial<AsciiDeviceSpec> } = {},
): DemoAsciiLine {
  const chain = new SimulatedAsciiChain(wire);
  const stage = chain.add(xyStage({ address: 1, ...overrides.stage }));
  const focusDevice = chain.add(focusStage({ address: 2, ...overrides.focus }));
  const stick = new SimulatedJoystick(chain.add(joystick({ address: 3 })));
  const [[x, y], [focus]] = [stage.axes, focusDevice.axes];
  if (!x || !y || !focus)
    throw new RangeError('The demo line needs two axes on its stage and one for focus.');
  const camera = new SimulatedCamera({ stage, x, y, focusDevice });
  return { chain, stage, focusDevice, joystick: stick, x, y, focus, camera };
}
