import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { sleep } from '../../../main/clock';
import { controller, xyStage } from '../../../main/simulator/zaber-ascii/models';
import { readPacket } from '../../../main/simulator/zaber-ascii/packet';
import { checksumOf } from '../../../main/instruments/zaber/ascii/checksum';
import { encodeCommand } from '../../../main/instruments/zaber/ascii/command';
import { describeFlag } from '../../../main/instruments/zaber/ascii/flags';
import { parsePacket } from '../../../main/instruments/zaber/ascii/reply';
import { hasReference, referenceJson, referencePath } from '../../support/reference';
import { bytes, homed, rig, text } from './support';

const vectors = referenceJson('reference/zaber-ascii-vectors.json')?.vectors ?? [];
const vector = (id: string) => vectors.find((each) => each.id === id);
const unended = (line: string) => line.replace(/[\r\n]+$/, '');

function inVectorWords(packet) {
  const { kind, address, axis, id = null, data } = packet;
  const state = { status: packet.busy ? 'BUSY' : 'IDLE', warning: packet.flag ?? '--' };
  return {
    ...{ kind, address, axis, id, data },
    ...(kind !== 'info' && state),
    ...(kind === 'reply' && { flag: packet.accepted ? 'OK' : 'RJ' }),
    ...(packet.continues && { continuation: true }),
    ...(packet.more && { more: true }),
  };
}

describe.skipIf(!hasReference)('the published ASCII vectors', () => {
  it('are all decoded, or refused where they are invalid', () => {
    const received = vectors.filter(({ decoded, invalid }) => decoded || invalid);
    expect(received.length).toBeGreaterThan(70);
    for (const { id, receive, decoded, invalid } of received) {
      const packets = receive.map((line) => parsePacket(unended(line)));
      if (invalid) expect(packets, id).toEqual([undefined]);
      else
        expect(packets.map(inVectorWords), id).toEqual(
          decoded.map((fields) => ({ ...fields, checksum: undefined })),
        );
    }
  });

  it('have the checksums that we compute', () => {
    for (const { id, send, receive, checksums } of vectors.filter((each) => each.checksums)) {
      const bodies = [...(send ?? []), ...(receive ?? [])].flatMap((line) => /^.(.*):/.exec(line)?.[1] ?? []);
      expect(bodies.map(checksumOf), id).toEqual(checksums.map(({ computed }) => computed));
    }
  });

  it('split a long command where we do', () => {
    const { send } = vector('split-04');
    const words = send.flatMap((line) => line.match(/[a-g]{9,}/g));
    expect(encodeCommand({ address: 0, axis: 0, text: words.join(' ') }, 5)).toEqual(send);
  });

  it.each(['split-05', 'split-06', 'split-07'])('have their split replies joined: %s', async (name) => {
    const { line, wire } = rig();
    wire.heard.on((heard) => {
      const { id } = readPacket(text(heard.bytes).trim());
      for (const reply of vector(name).receive) wire.send(bytes(reply.replace(/^[@#]\d\d \d/, `$& ${id}`)));
    });
    expect((await line.broadcast('')).map(({ data }) => data)).toEqual(vector(name).joined_data);
  });

  it('are all understood by the simulator', () => {
    for (const { id, send } of vectors)
      for (const line of send ?? []) expect(readPacket(unended(line)), id).toBeDefined();
  });

  it.each([
    [xyStage(), ['warnings-01', 'motion-01', 'motion-06', 2000, 'motion-07', 'warnings-02', 'motion-03', 10]],
    [homed(xyStage()), ['reject-01', 'io-07', 'motion-09', 'motion-02', 500, 'warnings-03', 'motion-13']],
    [homed(controller()), ['motion-15', 'motion-12', 500, 'motion-14', 9000, 'settings-02']],
  ])('are answered by the simulator as by a device (%#)', async (spec, script) => {
    const { transport, clock } = rig(spec);
    let replies = '';
    transport.received.on((chunk) => (replies += text(chunk)));
    for (const step of script) {
      replies = '';
      if (typeof step === 'string') await transport.write(bytes(vector(step).send[0]));
      await sleep(clock, typeof step === 'string' ? 10 : step);
      expect(replies, String(step)).toBe(vector(step)?.receive[0] ?? '');
    }
  });

  it('name no flag that lacks plain words', () => {
    const sheet = readFileSync(referencePath('reference/zaber-ascii.md'), 'utf8');
    const flags = [...new Set(sheet.match(/(?<=`)[FWN][A-Z](?=`)/g))].filter(
      (flag) => !['NA', 'WW'].includes(flag),
    );
    expect(flags.length).toBeGreaterThan(30);
    expect(flags.filter((flag) => /its manual/.test(describeFlag(flag).meaning))).toEqual([]);
  });
});
