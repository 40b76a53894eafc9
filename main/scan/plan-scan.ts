import { suggestsSlowAdapter } from '../../shared/bench/state';
import type { ScanPlan } from '../../shared/scan/plan';
import { planSliced } from '../../shared/scan/planner';
import type { Protocol } from '../../shared/scan/protocol';
import type { Bench } from '../bench/bench';
import { inTurns } from '../in-turns';
import type { WaitOptions } from '../instruments/motion/axis';
import { describeIo, describeStage } from './describe-bench';
import { withStreamWaits } from './imaging-stage';
import { keptOnWords } from './kept-on';
import { scanLines } from './resources';

function slowLineWarnings(bench: Bench, protocol: Protocol): string[] {
  const used = scanLines(bench.config, protocol);
  const slow = bench.lines.filter(
    ({ config, roundTrip }) => used.includes(config.name) && roundTrip && suggestsSlowAdapter(roundTrip),
  );
  if (slow.length === 0 || bench.simulated) return [];
  const names = slow.map((line) => `"${line.config.name}"`).join(' and ');
  return [
    `Replies come late on ${names}, which slows this scan. The estimate allows for it. Press "Speed it up" on the Devices screen.`,
  ];
}

/** Only a warning: a channel that is off the scale here may be fine over a well. */
async function channelWarnings({ io }: Bench, protocol: Protocol, options: WaitOptions): Promise<string[]> {
  if (protocol.kind !== 'wells') return [];
  const keptOn = protocol.narrowChannels && keptOnWords(io, protocol.read);
  const unread = (await io.read(protocol.read, options)).flatMap((reading) =>
    reading.value === null
      ? [`"${reading.channel}" gives no reading now, so its cells may be empty: ${reading.reason}`]
      : [],
  );
  return keptOn ? [...unread, keptOn] : unread;
}

/** Checks a protocol against the bench and times it. It only reads, and works on a stage that is not homed. */
export async function planScan(
  bench: Bench,
  protocol: Protocol,
  options: WaitOptions = {},
): Promise<ScanPlan> {
  const io = describeIo(bench, protocol);
  const plan = await inTurns(
    planSliced(protocol, await describeStage(bench, protocol, options), io),
    options,
  );
  const warnings = [
    ...plan.warnings,
    ...slowLineWarnings(bench, protocol),
    ...(await channelWarnings(bench, protocol, options)),
  ];
  return withStreamWaits(bench, { ...plan, warnings });
}
