import { describe, expect, it } from 'vitest';
import { linearStage5, linearStage6, rotaryStage5 } from '../../../main/simulator/zaber-binary/models';
import { readRequest, writeReply } from '../../../main/simulator/zaber-binary/protocol';
import { encodeFrame } from '../../../main/instruments/zaber/binary/command';
import { decodeFrame } from '../../../main/instruments/zaber/binary/reply';
import { hasReference, referenceJson } from '../../support/reference';
import { HOMED, simulate } from './rig';

const vectors = referenceJson('reference/zaber-binary-vectors.json')?.vectors ?? [];

/** Firmware 6 with the factory values of the manual's example, one microstep being 1/64 of the unit. */
const manualStage6 = linearStage6({
  stage: {
    perFullStep: 1,
    travel: 4375,
    homeSpeedPerS: 50000 / 1.6384 / 64,
    speedPerS: 153600 / 1.6384 / 64,
    accelerationPerS2: 205e4 / 1.6384 / 64,
  },
});

/** For each conversation: the devices, and the commands (device, command, data) that bring them to its start. */
// prettier-ignore
const CONVERSATIONS = {
  'version-broadcast': [[linearStage5({ firmware: '5.08' })]],
  'mode-knob-and-leds-off': [[linearStage5()]],
  'speed-fw5': [[linearStage5()]],
  'speed-fw6': [[linearStage6()]],
  'current-fractional': [[linearStage5()]],
  'current-proportional': [[linearStage6()]],
  'ids-out-of-order': [[linearStage6({ stage: HOMED })], [1, 102, 1]],
  'resolution-fw5': [[linearStage5()], [1, 37, 128], [1, 42, 2922], [1, 47, 1000], [1, 44, 280000], [1, 45, 10501], [1, 46, 20000], [1, 43, 100]],
  'resolution-fw6': [[manualStage6], [1, 42, 9], [1, 44, 20000], [1, 45, 10501]],
  'home-offset-fw5': [[linearStage5()], [1, 44, 500000]],
  'home-offset-fw6': [[linearStage6()], [1, 44, 500000]],
  'relative-move-limited': [[linearStage5({ stage: HOMED })]],
  'move-relative-reply': [[linearStage5()], [1, 45, 1000]],
  'broadcast-home-with-id': [[linearStage5({ stage: { startsAt: 1 } }), linearStage5({ address: 2, stage: { startsAt: 2 } })], [0, 40, 64]],
  'reset-no-reply': [[linearStage5()]],
  'renumber-replies': [[linearStage5({ deviceId: 6210 }), rotaryStage5({ deviceId: 560 })]],
  'alias-replies': [[linearStage5(), linearStage5({ address: 2 })], [0, 48, 99]],
  'negative-target-refused': [[linearStage5()]],
  'run-to-limit': [[linearStage5({ stage: { homed: true, startsAt: 3 } })]],
  'store-not-homed': [[linearStage5()]],
  'stored-register-invalid': [[linearStage6()]],
  'settings-locked': [[linearStage5()]],
  'current-1-refused': [[linearStage5()]],
  'led-bit-refused-fw6': [[linearStage6()]],
  'move-while-parked': [[linearStage6()]],
  'convert-to-ascii': [[linearStage6()]],
};

describe.skipIf(!hasReference)('the published Zaber Binary frames', () => {
  it('are written and read alike by the driver and by the simulator', () => {
    expect(vectors.length).toBeGreaterThan(40);
    for (const { name, messageIds, frames } of vectors) {
      for (const { bytes, device: address, command, data, id } of frames) {
        const frame = { address, command, data, id };
        expect([...encodeFrame(frame)], name).toEqual(bytes);
        expect(decodeFrame(Uint8Array.from(bytes), messageIds), name).toEqual(frame);
        expect(readRequest(bytes, messageIds), name).toEqual({ ...frame, id: id ?? 0 });
        expect([...writeReply({ ...frame, id: id ?? 0 }, messageIds)], name).toEqual(bytes);
      }
    }
  });

  it.each(Object.keys(CONVERSATIONS))('are what the simulator answers in %s', async (name) => {
    const [specs, ...setUp] = CONVERSATIONS[name];
    const { frames } = vectors.find((vector) => vector.name === name);
    const { wire, pause } = simulate(...specs);
    const host = wire.connect();
    for (const [address, command, data] of setUp) await host.write(encodeFrame({ address, command, data }));
    await pause(1000);
    const replies = [];
    host.received.on((bytes) => replies.push([...bytes]));
    const from = (who) => frames.filter((frame) => frame.from === who).map((frame) => frame.bytes);
    for (const bytes of from('host')) await host.write(Uint8Array.from(bytes));
    await pause(5000);
    // The order of replies from several devices is not documented.
    const byDevice = (a, b) => a[0] - b[0];
    expect(replies.sort(byDevice)).toEqual(from('device').sort(byDevice));
  });
});
