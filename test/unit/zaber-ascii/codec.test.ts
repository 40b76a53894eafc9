import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readPacket } from '../../../main/simulator/zaber-ascii/packet';
import { checksumOf } from '../../../main/instruments/zaber/ascii/checksum';
import { checkCommand, encodeCommand, parseCommand } from '../../../main/instruments/zaber/ascii/command';
import { describeFlag } from '../../../main/instruments/zaber/ascii/flags';
import { Receiver } from '../../../main/instruments/zaber/ascii/receiver';
import { parsePacket } from '../../../main/instruments/zaber/ascii/reply';
import { bytes } from './support';

function received(...chunks: string[]) {
  const packets = [];
  const receiver = new Receiver((packet) => packets.push(packet) > 0, undefined);
  for (const chunk of chunks) receiver.push(bytes(chunk));
  return packets;
}
const sealed = (body: string) => `@${body}:${checksumOf(body)}\r\n`;

describe('an ASCII command', () => {
  it('carries address, axis, id and checksum', () => {
    expect(encodeCommand(checkCommand({ address: 2, text: ' get  maxspeed' }), 5)).toEqual([
      '/2 0 5 get maxspeed:52\n',
    ]);
  });

  it.each([
    ['/1 2 get pos', [1, 2, 'get pos']],
    ['01 home', [1, 0, 'home']],
    ['/ get pos', [0, 0, 'get pos']],
    ['/', [0, 0, '']],
    ['/2 0 5 get maxspeed:52', [2, 0, 'get maxspeed']],
    ['/1 0 -- trigger 1 when 1 pos != 5', [1, 0, 'trigger 1 when 1 pos != 5']],
  ])('is read from %j', (typed, [address, axis, text]) => {
    expect(parseCommand(typed)).toEqual({ address, axis, text });
  });

  it.each([
    'get pos\n/1 home',
    'get pos\r/1 home',
    'get pos /1 home',
    'tools echo a\\',
    'tools echo é',
    '100 home',
    '1 10 home',
  ])('is refused as %j', (typed) => expect(() => parseCommand(typed)).toThrow(/cannot be sent/));

  it('reaches a device as one command with the same words, whatever its text', () => {
    const word = fc.string({ unit: fc.constantFrom(...'abc019.-'), minLength: 1, maxLength: 30 });
    const words = fc.array(fc.oneof({ arbitrary: word, weight: 20 }, fc.string({ unit: 'binary-ascii' })), {
      maxLength: 12,
    });
    fc.assert(
      fc.property(words, fc.nat(99), (parts, id) => {
        let packets;
        try {
          packets = encodeCommand(checkCommand({ address: 3, axis: 1, text: parts.join(' ') }), id);
        } catch (error) {
          return void expect(error.code).toBe('invalid-input');
        }
        const heard = packets
          .join('')
          .split(/[\r\n]/)
          .slice(0, -1)
          .map(readPacket);
        expect(heard.map((packet) => [packet.address, packet.axis, packet.id, packet.more])).toEqual(
          packets.map((_, index) => [3, 1, id, index < packets.length - 1]),
        );
        expect(heard.flatMap((packet, index) => packet.words.slice(index > 0 ? 2 : 0))).toEqual(
          parts.join(' ').split(' ').filter(Boolean),
        );
      }),
      { seed: 7, numRuns: 400 },
    );
  });
});

describe('what a device sends', () => {
  it('may be an alert that has no status, as from a joystick key', () => {
    expect(parsePacket('!01 0 key 2 1')).toMatchObject({ kind: 'alert', busy: undefined, data: 'key 2 1' });
  });

  it('is found after any noise, however it is cut up', () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 3000, size: 'max' }), fc.nat(30), (noise, cut) => {
        const reply = sealed('07 1 12 OK IDLE -- 345');
        const packets = received(
          Buffer.from(noise).toString('latin1') + reply.slice(0, cut),
          reply.slice(cut),
        );
        expect(packets.at(-1)).toMatchObject({ address: 7, id: 12, data: '345' });
      }),
      { seed: 7, numRuns: 150 },
    );
  });

  it('never gives another value when any one byte of a checksummed reply is changed', () => {
    const reply = sealed('01 1 12 OK IDLE -- 12345');
    const wrong = [];
    for (let at = 0; at < reply.length; at++) {
      for (let byte = 0; byte < 256; byte++) {
        const changed = reply.slice(0, at) + String.fromCharCode(byte) + reply.slice(at + 1);
        const replies = received(reply, changed).filter(({ kind }) => kind === 'reply');
        if (replies.some(({ address, id, data }) => `${address} ${id} ${data}` !== '1 12 12345'))
          wrong.push(changed);
      }
    }
    expect(wrong).toEqual([]);
  });

  it('has plain words for a flag that we do not know', () => {
    expect(describeFlag('F0').meaning).toMatch(/fault F0/);
  });
});
