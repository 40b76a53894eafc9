import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseFields } from '../../../main/instruments/dcon/fields';
import { FrameReader } from '../../../main/instruments/dcon/frame';
import { corrupted, doubled, dropped, inFragments, late } from '../../../main/simulator/dcon/faults';
import { seededRandom } from '../../../main/simulator/random';
import { busRig } from './rig';

describe('a soak of 100,000 exchanges', { timeout: 240_000 }, () => {
  it.each([
    ['without checksums', false, 22],
    ['with checksums', true, 2],
  ])('credits no value to the wrong module or channel, half of them %s', async (_, checksum, seed) => {
    const { line, wire, bus, sent } = busRig();
    const random = seededRandom(seed);
    const wrong = [];
    const jobs = [];
    for (const address of [1, 2, 3]) {
      const simulated = line.analogInput('7033', { address, checksum, range: 0x22 });
      // A slow ripple, so that a module rarely agrees with itself for long.
      const expected = (channel) => address * 10 + channel * 2;
      for (const channel of [0, 1, 2]) simulated.setSource(channel, () => expected(channel) + random() / 2);
      const module = await bus.analogInput(address);
      jobs.push(async () => {
        for (const [channel, { value }] of (await module.readAll()).entries()) {
          if (!(Math.abs(value - expected(channel)) < 0.6)) wrong.push({ address, channel, value });
        }
      });
    }
    for (const address of [4, 5]) {
      const simulated = line.digital('7060', { address, checksum });
      const module = await bus.relays(address);
      jobs.push(async () => {
        const high = [0, 1, 2, 3].map(() => random() < 0.5);
        high.forEach((level, channel) => simulated.setInput(channel, level));
        const [channel, on] = [Math.floor(random() * 4), random() < 0.5];
        if (random() < 0.3) {
          await module.set(channel, on);
          if (simulated.output(channel) !== on) wrong.push({ address, channel, on });
        }
        const { inputs, outputs } = await module.read();
        if (`${inputs};${outputs}` !== `${high};${simulated.outputs}`)
          wrong.push({ address, inputs, outputs });
      });
    }
    const faults = [() => dropped, () => late(250 + random() * 2500), () => inFragments(9, 2), () => doubled];
    if (checksum) faults.push(() => corrupted(Math.floor(random() * 30), Math.floor(random() * 8)));
    wire.replyFault = (bytes) => {
      const fault = faults[Math.floor(random() / 0.01)];
      return fault ? fault()(bytes) : [{ bytes }];
    };

    const outcomes = { done: 0, failed: 0 };
    const work = async (job) => {
      while (sent.length < 50_000) {
        await job().then(
          () => outcomes.done++,
          (error) => (expect(error.code).toMatch(/reply-timeout|bad-reply/), outcomes.failed++),
        );
      }
    };
    await Promise.all(jobs.map(work));

    expect(wrong).toEqual([]);
    expect(outcomes.done).toBeGreaterThan(5000);
    expect(outcomes.failed / outcomes.done).toBeLessThan(0.03);
  });
});

describe('whatever arrives', () => {
  const replyText = fc.string({ unit: fc.constantFrom(...'+-. 0123456789AF>!?\0é'), maxLength: 40 });

  it('is parsed into finite numbers or not at all', () => {
    const format = fc.constantFrom('engineering', 'percent', 'hex', 'ohms');
    const field = fc.oneof(fc.stringMatching(/^[+-][\d.]{4,7}$/), fc.constant('       '), replyText);
    const property = fc.property(fc.array(field, { maxLength: 3 }), format, (parts, format) => {
      const fields = parseFields(parts.join(''), format) ?? [];
      return fields.every((one) => typeof one === 'string' || Number.isFinite(one.number));
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  it('gives no number from a field that has lost a character', () => {
    const data = '+05.123-04.153+10.000';
    for (let lost = 0; lost < data.length; lost++) {
      expect(parseFields(data.slice(0, lost) + data.slice(lost + 1), 'engineering')).toBeUndefined();
    }
  });

  it('is cut into the same frames however it is split', () => {
    const framesOf = (chunks) => {
      const frames = [];
      const reader = new FrameReader(
        (frame) => frames.push(frame),
        () => {},
      );
      for (const chunk of chunks) reader.push(chunk);
      return frames;
    };
    const bytes = fc.uint8Array({ min: 10, max: 70, maxLength: 200, size: 'max' });
    const property = fc.property(fc.array(bytes), (chunks) => {
      expect(framesOf(chunks)).toEqual(framesOf([Buffer.concat(chunks)]));
    });
    fc.assert(property, { seed: 2, numRuns: 200 });
  });

  it('ends a read in a value or a named error', async () => {
    const { line, wire, bus } = busRig();
    line.analogInput('7012', { address: 1, checksum: true }).setSource(0, () => 1.5);
    const module = await bus.analogInput(1);
    const property = fc.asyncProperty(replyText, fc.boolean(), async (noise, keepReply) => {
      wire.replyFault = (bytes) => [
        { bytes: Buffer.from(noise, 'latin1') },
        { bytes: keepReply ? bytes : Buffer.from('\r') },
      ];
      const outcome = await module.read(0).catch((error) => error.code);
      expect(keepReply ? [1.5] : ['bad-reply', 'reply-timeout']).toContain(outcome);
    });
    await fc.assert(property, { seed: 3, numRuns: 300 });
  });

  it('cannot fill memory when it never ends', async () => {
    const { line, wire, bus, log } = busRig();
    line.analogInput('7012', { address: 1 }).setSource(0, () => 1.5);
    const module = await bus.analogInput(1);
    let longest = 0;
    const reader = new FrameReader(
      (frame) => (longest = Math.max(longest, frame.length)),
      () => {},
    );
    const babble = Buffer.alloc(4096, '>+1');
    for (let chunk = 0; chunk < 6000; chunk++) {
      reader.push(babble);
      bus.line.transport.received.emit(babble);
    }
    reader.push(Buffer.from('\r'));
    expect(longest).toBe(256);
    expect(log.entries()).toHaveLength(5000);

    wire.replyFault = () => [{ bytes: babble }];
    await expect(module.read(0)).rejects.toMatchObject({ code: 'bad-reply' });
    wire.replyFault = undefined;
    expect(await module.read(0)).toBe(1.5);
  });
});
