import type { ReplyFault } from '../wire';

/** What a real line does to replies. Set one as a wire's `replyFault`; an echoing adapter is the wire's `echo`. */

export const dropped: ReplyFault = () => [];

export const doubled: ReplyFault = (bytes) => [{ bytes }, { bytes }];

export const late =
  (delayMs: number): ReplyFault =>
  (bytes) => [{ bytes, delayMs }];

export const inFragments =
  (size: number, gapMs: number): ReplyFault =>
  (bytes) =>
    Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) => ({
      bytes: bytes.subarray(index * size, (index + 1) * size),
      delayMs: index * gapMs,
    }));

export const afterNoise =
  (noise: Uint8Array): ReplyFault =>
  (bytes) => [{ bytes: noise }, { bytes }];

/** Flips one bit of one character, counted round from the start. */
export const corrupted =
  (position: number, bit = 0): ReplyFault =>
  (bytes) => [
    { bytes: bytes.map((byte, index) => (index === position % bytes.length ? byte ^ (1 << bit) : byte)) },
  ];

/** Applies `fault` to the next `count` replies only. */
export function forNext(count: number, fault: ReplyFault): ReplyFault {
  return (bytes) => (count-- > 0 ? fault(bytes) : [{ bytes }]);
}
