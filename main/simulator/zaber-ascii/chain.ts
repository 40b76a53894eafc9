import type { Heard, SimulatedWire } from '../wire';
import { SimulatedAsciiDevice } from './device';
import type { AsciiDeviceSpec } from './models';
import { LONGEST_PACKET, readPacket } from './packet';
import { Responder } from './responder';
import { Timeline } from './timeline';

/** Zaber devices daisy-chained on one wire and speaking ASCII, nearest the host first. */
export class SimulatedAsciiChain {
  readonly devices: SimulatedAsciiDevice[] = [];
  readonly time: Timeline;
  readonly #responders: Responder[] = [];
  #unended = { text: '', baud: 0 };

  constructor(
    private readonly wire: SimulatedWire,
    specs: readonly AsciiDeviceSpec[] = [],
  ) {
    this.time = new Timeline(wire.clock);
    for (const spec of specs) this.add(spec);
    wire.heard.on((heard) => this.#hear(heard));
  }

  /** Plugs a device into the far end. */
  add(spec: AsciiDeviceSpec): SimulatedAsciiDevice {
    const device = new SimulatedAsciiDevice(spec, this.time, this.wire.baud, this.devices.length);
    this.devices.push(device);
    this.#responders.push(new Responder(device, this.wire));
    this.#responders.sort((a, b) => a.turnaroundMs - b.turnaroundMs);
    return device;
  }

  #hear({ bytes, baud, endMs }: Heard): void {
    this.time.advance(endMs);
    for (const device of this.devices) device.noteTraffic();
    const before = this.#unended.baud === baud ? this.#unended.text : '';
    const lines = (before + Buffer.from(bytes).toString('latin1')).split(/[\r\n]/);
    this.#unended = { text: lines.pop()?.slice(-LONGEST_PACKET) ?? '', baud };
    for (const packet of lines.map(readPacket)) {
      if (!packet) continue;
      const addressed = this.#responders.filter(
        ({ device }) =>
          device.listening && device.baud === baud && [0, device.address].includes(packet.address),
      );
      for (const responder of addressed) responder.hear(packet);
    }
  }
}
