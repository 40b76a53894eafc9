import type { BenchConfig } from '../bench/config';
import type { InputConfig } from '../bench/io-config';
import type { DeviceRecord } from '../bench/state';
import { formatNumber } from '../numbers';
import type { RunDetails } from './records';

/** How the open bench differs from the one that made a run, in words. */
export interface BenchDifferences {
  /** These can be undone with `withScalingOf`. */
  scaling: string[];
  other: string[];
}

export interface PresentBench {
  config: BenchConfig;
  devices: DeviceRecord[];
  simulated: boolean;
}

export function scalingWords({ scale }: InputConfig): string {
  if (!scale) return 'not scaled';
  const { gain, offset = 0, unit } = scale;
  const shift = offset === 0 ? '' : ` ${offset < 0 ? '−' : '+'} ${formatNumber(Math.abs(offset))}`;
  return `${formatNumber(gain)} × reading${shift}${unit && `, in ${unit}`}`;
}

export function inputsOf(run: RunDetails): InputConfig[] {
  return run.bench.inputs.filter((input) => run.channels.some(({ name }) => name === input.name));
}

function deviceWords({ model, firmware, serialNumber }: DeviceRecord): string {
  return [model, firmware && `firmware ${firmware}`, serialNumber && `serial number ${serialNumber}`]
    .filter(Boolean)
    .join(', ');
}

const wiringWords = ({ line, address, channel }: InputConfig): string =>
  `channel ${channel} of module ${address} on "${line}"`;

export function benchDifferences(
  run: RunDetails,
  { config, devices, simulated }: PresentBench,
): BenchDifferences {
  const found: BenchDifferences = { scaling: [], other: [] };
  const compare = (list: string[], what: string, was: string, is = 'missing'): void => {
    if (was !== is) list.push(`${what} was ${was}, and is now ${is}.`);
  };
  const kindOf = (isSimulated: boolean): string => (isSimulated ? 'simulated' : 'real');
  compare(found.other, 'The bench', kindOf(run.simulated), kindOf(simulated));
  for (const was of inputsOf(run)) {
    const is = config.inputs.find(({ name }) => name === was.name);
    compare(found.other, `"${was.name}"`, wiringWords(was), is && wiringWords(is));
    if (is) compare(found.scaling, `"${was.name}"`, scalingWords(was), scalingWords(is));
  }
  for (const was of run.simulated === simulated ? run.devices : []) {
    const is = devices.find(({ line, address }) => line === was.line && address === was.address);
    compare(found.other, `Device ${was.address} on "${was.line}"`, deviceWords(was), is && deviceWords(is));
  }
  return found;
}

/** Limits are in the scaled unit, so they are converted: the alarm must trip at the same signal as before. */
function alarmInScale({ alarm, scale: from }: InputConfig, { scale: to }: InputConfig): InputConfig['alarm'] {
  if (!alarm) return undefined;
  const factor = (to?.gain ?? 1) / (from?.gain ?? 1);
  const convert = (limit: number | undefined): number | undefined =>
    limit === undefined ? undefined : (limit - (from?.offset ?? 0)) * factor + (to?.offset ?? 0);
  const [low, high] = factor > 0 ? [alarm.low, alarm.high] : [alarm.high, alarm.low];
  const hysteresis = alarm.hysteresis && alarm.hysteresis * Math.abs(factor);
  return { ...alarm, low: convert(low), high: convert(high), hysteresis };
}

export function withScalingOf(run: RunDetails, config: BenchConfig): BenchConfig {
  const earlier = new Map(inputsOf(run).map((input) => [input.name, input]));
  const inputs = config.inputs.map((input) => {
    const was = earlier.get(input.name);
    if (!was || scalingWords(was) === scalingWords(input)) return input;
    return { ...input, scale: was.scale, alarm: alarmInScale(input, was) };
  });
  return { ...config, inputs };
}
