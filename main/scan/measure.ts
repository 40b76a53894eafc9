import type { Reading } from '../../shared/bench/io-state';
import { BenchlineError } from '../../shared/errors';
import type { WellProtocol } from '../../shared/scan/protocol';
import type { ChannelResult } from '../../shared/scan/state';
import type { Bench } from '../bench/bench';
import { sleep } from '../clock';
import type { Stretch } from './job';

/** One bad sample spoils the mean: leaving out those that were over range would pull it down. */
function average(channel: string, readings: readonly Reading[]): ChannelResult {
  const values: number[] = [];
  for (const reading of readings) {
    if (reading.value === null) return { channel, value: null, reason: reading.reason };
    values.push(reading.value);
  }
  const value = values.reduce((sum, each) => sum + each) / values.length;
  if (values.length === 1) return { channel, value };
  const squares = values.reduce((sum, each) => sum + (each - value) ** 2, 0);
  return { channel, value, deviation: Math.sqrt(squares / (values.length - 1)) };
}

/** An input that is over range is a result. A module that has gone would only give a plate of empty cells. */
export function requireModules({ config, io }: Bench, channels: readonly string[]): void {
  const modules = io.modules();
  for (const { name, line, address } of config.inputs.filter((input) => channels.includes(input.name))) {
    const status = modules.find((module) => module.line === line && module.address === address);
    if (status?.state === 'online') continue;
    throw new BenchlineError(
      'reply-timeout',
      `"${name}" cannot be read. ${status?.problem ?? `Module ${address} on the line "${line}" is not ready.`}`,
      { channel: name },
    );
  }
}

/** Reads the channels where the stage has just come to rest, from conversions that start after it has settled. */
export async function measure(
  { bench, activity, signal }: Stretch,
  { read, settleMs = 0, samples = 1, lamp }: WellProtocol,
): Promise<ChannelResult[]> {
  const { io, clock } = bench;
  let readyMs = clock.nowMs() + settleMs;
  if (lamp) {
    await io.setOutput(lamp.output, lamp.on ?? true, { activity, signal });
    readyMs = Math.max(readyMs, clock.nowMs() + (lamp.warmUpMs ?? 0));
  }
  if (readyMs > clock.nowMs()) await sleep(clock, readyMs - clock.nowMs(), signal);
  const readings: Reading[] = [];
  for (let sample = 0; sample < samples; sample++) {
    const batch = await io.read(read, { fresh: readyMs, signal });
    const failed = batch.filter(({ value }) => value === null).map(({ channel }) => channel);
    if (failed.length > 0) requireModules(bench, failed);
    readings.push(...batch);
  }
  if (lamp) await io.setOutput(lamp.output, lamp.off ?? false, { activity, signal });
  return read.map((name) =>
    average(
      name,
      readings.filter(({ channel }) => channel === name),
    ),
  );
}
