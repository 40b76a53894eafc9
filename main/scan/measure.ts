import { inputsBehind } from '../../shared/bench/channels';
import type { Reading } from '../../shared/bench/io-state';
import { BenchlineError } from '../../shared/errors';
import { deviation, mean } from '../../shared/find/curve';
import { formatNumber } from '../../shared/numbers';
import type { WellProtocol } from '../../shared/scan/protocol';
import type { ChannelResult } from '../../shared/scan/state';
import { checkLeadS } from '../../shared/scan/well-plan';
import type { Bench } from '../bench/bench';
import { sleep } from '../clock';
import type { JobContext } from './job';
import type { Stand } from './stand';

type Lamp = NonNullable<WellProtocol['lamp']>;

/** One bad sample spoils the mean: leaving out those that were over range would pull it down. */
function average(channel: string, readings: readonly Reading[]): ChannelResult {
  const values: number[] = [];
  for (const reading of readings) {
    if (reading.value === null) return { channel, value: null, reason: reading.reason };
    values.push(reading.value);
  }
  return { channel, value: mean(values), ...(values.length > 1 && { deviation: deviation(values) }) };
}

/** An input that is over range is a result. A module that has gone would only give a plate of empty cells. */
export function requireModules({ config, io }: Bench, channels: readonly string[]): void {
  const modules = io.modules();
  for (const { name, line, address } of inputsBehind(config, channels)) {
    const status = modules.find((module) => module.line === line && module.address === address);
    if (status?.state === 'online') continue;
    throw new BenchlineError(
      'reply-timeout',
      `"${name}" cannot be read. ${status?.problem ?? `Module ${address} on the line "${line}" is not ready.`}`,
      { channel: name },
    );
  }
}

async function takeSamples(
  { bench, signal }: JobContext,
  { read, samples = 1 }: WellProtocol,
  readyMs: number,
): Promise<ChannelResult[]> {
  const { io, clock } = bench;
  // A digital input has no conversion to wait for, and would be read at once.
  if (readyMs > clock.nowMs()) await sleep(clock, readyMs - clock.nowMs(), signal);
  const readings: Reading[] = [];
  for (let taken = 0; taken < samples; taken++) {
    const batch = await io.read(read, { fresh: readyMs, signal });
    const failed = batch.filter(({ value }) => value === null).map(({ channel }) => channel);
    if (failed.length > 0) requireModules(bench, failed);
    readings.push(...batch);
  }
  return read.map((name) =>
    average(
      name,
      readings.filter(({ channel }) => channel === name),
    ),
  );
}

/** Resolves with the way to switch it off after the reading, which throws if it did not stay on. */
async function switchLampOn(
  { bench: { io }, activity, signal, confirmOutputs }: JobContext,
  { output, on = true, off = false }: Lamp,
): Promise<() => Promise<void>> {
  await io.setOutput(output, on, { activity, signal });
  return async () => {
    // An analog output reads back rounded, and a slow one may never have got there.
    const now = typeof on === 'number' ? await io.readOutput(output, { signal }) : undefined;
    const tolerance = 0.05 * Math.abs(Number(on) - Number(off)) + 0.01;
    if (Math.abs(Number(now ?? on) - Number(on)) > tolerance) {
      throw new BenchlineError(
        'device-fault',
        `"${output}" did not stay on during the reading, so nothing was recorded there. Check its module's power and the alarms, and resume.`,
        { output },
      );
    }
    await confirmOutputs();
    await io.setOutput(output, off, { activity, signal });
  };
}

/** Reads the channels with the lamp off, and keeps that with the run for the analysis. */
export async function storeDark(
  context: JobContext,
  protocol: WellProtocol,
  stand: Stand,
  cycle: number,
): Promise<void> {
  const { bench, run } = context;
  const { lamp } = protocol;
  if (!lamp) return;
  const off = lamp.off ?? false;
  // A lamp may take as long to go dark as to warm up.
  const { channels } = await measure(context, { ...protocol, lamp: { ...lamp, on: off, off } }, stand);
  for (const reading of channels) {
    const { channel, value } = reading;
    const unit = bench.io.inputs().find(({ name }) => name === channel)?.unit ?? '';
    const result =
      reading.value === null ? `none. ${reading.reason}` : `${formatNumber(reading.value)} ${unit}`;
    run?.addEvent('dark', `Dark reading of "${channel}": ${result.trim()}`, channel, { cycle, value });
  }
}

/**
 * Reads the channels where the stage has just come to rest, from conversions that start after it has settled.
 * Throws, and so files nothing, unless the stage stood still and the lamp stayed on.
 */
export async function measure(
  context: JobContext,
  protocol: WellProtocol,
  { confirm, sinceMs, delayS = 0 }: Stand,
): Promise<{ channels: ChannelResult[]; atMs: number }> {
  const { io, clock } = context.bench;
  const { read, samples, settleMs = 0, lamp } = protocol;
  const settledMs = sinceMs + settleMs;
  const switchLampOff = lamp && (await switchLampOn(context, lamp));
  const readyMs = lamp ? Math.max(settledMs, clock.nowMs() + (lamp.warmUpMs ?? 0)) : settledMs;

  // The stage is on another line, so asking it as the reading ends costs no time.
  const readMs = io.freshReadMs(read, { samples });
  const leadMs = 1000 * checkLeadS(readMs / 1000);
  let early: { atMs: number; confirmed: Promise<void> } | undefined;
  // Behind a slow adapter the reading ends later, and a check that began early would have to be made again.
  const earlyByMs = Math.max(0, leadMs - 1000 * delayS);
  const check = (): void => {
    early = { atMs: clock.nowMs(), confirmed: confirm() };
    early.confirmed.catch(() => undefined);
  };
  const cancel = clock.after(readyMs + readMs - earlyByMs - clock.nowMs(), check, true);
  const channels = await takeSamples(context, protocol, readyMs).finally(cancel);
  const atMs = clock.nowMs();
  const covered = early !== undefined && atMs - early.atMs <= 2 * leadMs;
  const checks = await Promise.allSettled([early?.confirmed, covered || confirm(), switchLampOff?.()]);
  for (const check of checks) if (check.status === 'rejected') throw check.reason;
  return { channels, atMs };
}
