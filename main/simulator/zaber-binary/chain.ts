import type { SimulatedWire } from '../wire';
import { SimulatedBinaryDevice } from './device';
import type { BinaryDeviceSpec } from './models';
import { COMMAND } from './protocol';

/** Devices that speak Zaber Binary on one wire, nearest the host first. */
export class SimulatedBinaryChain {
  readonly devices: readonly SimulatedBinaryDevice[];
  /** What the devices hear in place of one write of the host's, such as the same with a byte lost. */
  commandFault: ((bytes: Uint8Array) => Uint8Array) | undefined;

  constructor(
    readonly wire: SimulatedWire,
    specs: readonly BinaryDeviceSpec[],
  ) {
    this.devices = specs.map((spec, index) => new SimulatedBinaryDevice(wire, spec, index + 1));
    wire.heard.on((heard) => {
      const bytes = this.commandFault?.(heard.bytes) ?? heard.bytes;
      // The order of replies to a broadcast is not documented, so it is not the convenient one.
      for (const device of [...this.devices].reverse()) device.hear({ ...heard, bytes });
    });
  }

  device(address: number): SimulatedBinaryDevice {
    const device = this.devices.find((other) => other.address === address);
    if (!device) throw new Error(`No simulated device has the number ${address}.`);
    return device;
  }

  /** A joystick sends "move at speed" itself, and the host hears the stage's replies. 0 lets go of the stick. */
  deflectJoystick(address: number, nativeSpeed: number): void {
    for (const device of this.devices)
      device.receive({ address, command: COMMAND.moveAtSpeed, data: nativeSpeed, id: 0 });
  }
}
