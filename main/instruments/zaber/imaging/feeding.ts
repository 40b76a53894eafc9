import type { AsciiLink } from '../ascii/link';
import { blocksOf, LEAD_MS, totalMs, type Script } from './blocks';

/** Around an action: the command's header and checksum, and the reply. */
const FRAME_BYTES = '/1 0 10 stream 2 :00\n@01 0 10 OK BUSY -- 0\r\n'.length;
const SHORT_EXCHANGE_BYTES = 52;
/** Erasing, opening and closing a buffer. */
const STORE_EXCHANGES = 3;
/** The planner's set-up time has room for storing this much of the first block. */
const FIRST_BLOCK_MS = { stage: 140, withFocus: 330 };
/** A longer scan goes on as it began. */
const MOST_FRAMES_TIMED = 2000;

/** How long the stage will stand waiting for its next block, in a scan that runs faster than it can be stored. */
export function feedingS(script: Script, link: AsciiLink): number {
  const exchangeMs = link.wireTimeMs(SHORT_EXCHANGE_BYTES) + link.delayMs;
  const eachMs = link.overlaps ? 1 : link.delayMs;
  const stored = new Set<string>();
  const storeMs = (actions: string[]): number => {
    const content = actions.join('\n');
    if (actions.length === 0 || stored.has(content)) return 0;
    stored.add(content);
    const bytes = content.length + actions.length * (FRAME_BYTES - 1);
    return link.wireTimeMs(bytes) + actions.length * eachMs + STORE_EXCHANGES * exchangeMs + link.delayMs;
  };
  // A poll of each device, then the call of its buffer.
  const handMs = (script.focus ? 5 : 3) * exchangeMs;
  let hostMs = 0;
  let stageFreeMs = script.focus ? FIRST_BLOCK_MS.withFocus : FIRST_BLOCK_MS.stage;
  let waitedMs = 0;
  let frames = 0;
  for (const block of blocksOf(script, 0)) {
    hostMs += storeMs(block.flatMap(({ focus }) => focus)) + storeMs(block.flatMap(({ stage }) => stage));
    if (frames > 0) hostMs = Math.max(hostMs, stageFreeMs - LEAD_MS) + handMs;
    waitedMs += Math.max(0, hostMs - stageFreeMs);
    stageFreeMs = Math.max(hostMs, stageFreeMs) + totalMs(block);
    if ((frames += block.length) >= MOST_FRAMES_TIMED) break;
  }
  return (waitedMs / 1000) * (script.plan.frames / frames);
}
