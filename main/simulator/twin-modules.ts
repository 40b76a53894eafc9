import type { BenchConfig } from '../../shared/bench/config';
import type { ModuleStatus } from '../../shared/bench/io-state';
import { findModel } from '../../shared/dcon/models';
import { inputSpan } from './dcon/input-text';
import { SimulatedDconLine, type AnySimulatedModule } from './dcon/line';
import { wave } from './demo-signals';
import type { SimulatedWire } from './wire';

const WAVE_PERIOD_MS = 7000;
const DIGITAL_HALF_PERIOD_MS = 2000;

/** For a module that has not answered: the plainest model that has every channel that the bench names on it. */
function likelyModel({ inputs, outputs }: Pick<BenchConfig, 'inputs' | 'outputs'>): string {
  const needsMoreThan8 = [...inputs, ...outputs].some(({ channel }) => channel >= 8);
  if (outputs.some(({ safe }) => typeof safe === 'number')) return '7024';
  if (outputs.length > 0) return inputs.length > 0 ? '4055' : needsMoreThan8 ? '7043' : '4068';
  if (inputs.some(({ kind }) => kind === 'digital' || kind === 'counter')) return '7053';
  return needsMoreThan8 ? '7017Z' : '7017';
}

/** Every input crosses most of its range every few seconds, so that both branches of a condition get their turn. */
function feed(module: AnySimulatedModule, channels: number[], line: SimulatedDconLine): void {
  if (module.kind === 'analog-input') {
    for (const [channel, code] of module.ranges.entries()) {
      const { low, high, perSourceUnit } = inputSpan(module.model, code);
      const middle = (low + high) / 2 / perSourceUnit;
      const swing = (0.45 * (high - low)) / perSourceUnit;
      module.setSource(channel, wave(middle, swing, WAVE_PERIOD_MS * (1 + channel / 10)));
    }
  } else if (module.kind === 'digital') {
    // Set whenever the line is used, so that no timer outlives the twin.
    line.commands.on(() => {
      const high = Math.floor(line.wire.clock.nowMs() / DIGITAL_HALF_PERIOD_MS) % 2 === 1;
      for (const channel of channels) module.setInput(channel, high);
    });
  }
}

/** Puts a module on the wire for each address that the bench uses on the line of that name. */
export function twinModules(
  wire: SimulatedWire,
  lineName: string,
  config: BenchConfig,
  known: readonly ModuleStatus[],
): void {
  const line = new SimulatedDconLine(wire);
  const used = [...config.inputs, ...config.outputs].filter((channel) => channel.line === lineName);
  for (const address of new Set(used.map((channel) => channel.address))) {
    const isHere = (item: { line: string; address: number }): boolean =>
      item.line === lineName && item.address === address;
    const [inputs, outputs] = [config.inputs.filter(isHere), config.outputs.filter(isHere)];
    const status = known.find(isHere);
    const named = findModel(status?.model ?? config.modules.find(isHere)?.model ?? '');
    const model = named?.name ?? likelyModel({ inputs, outputs });
    const module = line.add(model, { address, ranges: status?.rangeCodes });
    feed(
      module,
      inputs.map(({ channel }) => channel),
      line,
    );
  }
}
