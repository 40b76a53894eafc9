import type { AxisRole } from '../../shared/bench/axis-state';
import { inputsBehind } from '../../shared/bench/channels';
import type { BenchConfig } from '../../shared/bench/config';
import { BenchlineError } from '../../shared/errors';
import { variesFocus } from '../../shared/scan/focus';
import type { Protocol } from '../../shared/scan/protocol';

export interface ScanResources {
  /** X, Y, and the focus when the protocol or a travel height moves it. */
  axes: string[];
  outputs: string[];
  inputs: string[];
}

export function axisNameOf(config: BenchConfig, role: AxisRole): string | undefined {
  return config.axes.find((axis) => axis.role === role)?.name;
}

/** What a protocol needs to own while it runs. */
export function scanResources(config: BenchConfig, protocol: Protocol): ScanResources {
  const axes = (['x', 'y'] as const).map((role) => {
    const name = axisNameOf(config, role);
    if (name !== undefined) return name;
    throw new BenchlineError(
      'unknown-name',
      `A scan needs an X and a Y axis, and the bench has no axis with the role "${role}". Give an axis that role under Devices.`,
      { role },
    );
  });
  const focus = config.axes.find(({ role }) => role === 'focus');
  const setsFocus = variesFocus(protocol) || protocol.focusMm !== undefined;
  if (focus && (setsFocus || focus.travelHeight)) axes.push(focus.name);
  const output = protocol.kind === 'wells' ? protocol.lamp?.output : protocol.trigger?.benchOutput;
  return {
    axes,
    outputs: output === undefined ? [] : [output],
    inputs: protocol.kind === 'wells' ? protocol.read : [],
  };
}

/** The lines whose loss interrupts a scan. */
export function scanLines(config: BenchConfig, protocol: Protocol): string[] {
  const { axes, outputs, inputs } = scanResources(config, protocol);
  const used = [
    ...config.axes.filter(({ name }) => axes.includes(name)),
    ...config.outputs.filter(({ name }) => outputs.includes(name)),
    ...inputsBehind(config, inputs),
  ];
  return [...new Set(used.map(({ line }) => line))];
}
