import { expect } from 'vitest';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { SimulatedWire } from '../../../main/simulator/wire';
import { SimulatedAsciiChain } from '../../../main/simulator/zaber-ascii/chain';
import type { AsciiDeviceSpec } from '../../../main/simulator/zaber-ascii/models';
import { WireLog } from '../../../main/transport/wire-log';
import { AsciiLine } from '../../../main/instruments/zaber/ascii/line';
import { closeAfterTest } from '../../support/wires';

export const text = (bytes: Uint8Array) => Buffer.from(bytes).toString('latin1');
export const bytes = (chars: string) => Buffer.from(chars, 'latin1');

export const homed = (spec: AsciiDeviceSpec) => ({
  ...spec,
  axes: spec.axes.map((axis) => ({ ...axis, homed: true })),
});

/** The real driver on an in-memory wire to these simulated devices, in virtual time. */
export function rig(...specs: AsciiDeviceSpec[]) {
  const clock = new VirtualClock();
  const wire = new SimulatedWire('stage', clock, 115200);
  const chain = new SimulatedAsciiChain(wire, specs);
  const log = new WireLog(clock);
  const failures: Error[] = [];
  const transport = wire.connect();
  const line = closeAfterTest(
    new AsciiLine(transport, { clock, log, onMoveFailed: (error) => failures.push(error) }),
  );
  return { clock, wire, chain, sim: chain.devices[0], line, log, failures, transport };
}

/** Loses the replies to the next `count` commands that match. */
export function loseReplies(wire: SimulatedWire, command: RegExp, count = 1) {
  const ids = new Set<number>();
  wire.heard.on(
    (heard) =>
      command.test(text(heard.bytes)) && count-- > 0 && ids.add(Number(text(heard.bytes).split(' ')[2])),
  );
  // The devices answer before this listener hears the command, so the choice waits a moment.
  const send = wire.send.bind(wire);
  wire.send = (reply, baud) =>
    queueMicrotask(() => ids.delete(Number(text(reply).split(' ')[2])) || send(reply, baud));
}

export const failsWith = (promise: Promise<unknown>, code: string, message: string | RegExp = '') =>
  expect(promise).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
