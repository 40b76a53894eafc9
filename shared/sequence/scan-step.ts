import type * as z from 'zod';
import { BenchlineError } from '../errors';
import { tidy } from '../formula/functions';
import { withUnit } from '../numbers';
import { protocolSchema, type Protocol } from '../scan/protocol';
import { shifted } from '../scan/shift';
import { constantOf } from './amounts';
import { named, type Equipment } from './equipment';
import {
  givenSettings,
  mapSettings,
  SCAN_SETTINGS,
  type ScanSettingKey,
  type ScanSettings,
} from './scan-settings';
import type { StepOf } from './step';

type Path = readonly (string | number)[];
type Branch = Partial<Record<string | number, unknown>>;

function valueAt(tree: unknown, path: Path): unknown {
  return path.reduce((branch, key) => (branch as Branch | undefined)?.[key], tree);
}

function withValueAt(tree: unknown, [key, ...rest]: Path, value: number): unknown {
  if (key === undefined) return value;
  const copy = Array.isArray(tree) ? [...(tree as unknown[])] : { ...(tree as Branch) };
  return Object.assign(copy, { [key]: withValueAt((tree as Branch)[key], rest, value) });
}

/** The set-up's own value. Undefined when it has no such setting, as a well scan has no exposure. */
export function ownSetting(protocol: Protocol, key: ScanSettingKey): number | undefined {
  const { path, size = 1, unstated } = SCAN_SETTINGS[key];
  const stored = path && valueAt(protocol, path);
  const isOverruled = key === 'focusMm' && unstated?.(protocol) === undefined;
  if (typeof stored !== 'number' || isOverruled) return unstated?.(protocol);
  return tidy(stored / size);
}

export function settingUnit(
  protocol: Protocol,
  key: ScanSettingKey,
  outputs: readonly { name: string; unit?: string }[],
): string | undefined {
  const { unit, path } = SCAN_SETTINGS[key];
  const isLamp = protocol.kind === 'wells' && path?.[0] === 'lamp';
  return unit ?? (isLamp ? named(outputs, protocol.lamp?.output)?.unit : undefined);
}

function ruleWords(issue: z.core.$ZodIssue, { size = 1, unit }: { size?: number; unit?: string }): string {
  const bound = (stored: number | bigint): string => withUnit(Number(stored) / size, unit);
  if (issue.code === 'too_small') return `${issue.inclusive ? 'at least' : 'above'} ${bound(issue.minimum)}`;
  if (issue.code === 'too_big') return `${issue.inclusive ? 'at most' : 'below'} ${bound(issue.maximum)}`;
  return 'a whole number';
}

/** A value is held to the same bounds as one in a protocol file. */
function checkBounds(protocol: Protocol, values: ScanSettings<number>): void {
  for (const issue of protocolSchema.safeParse(protocol).error?.issues ?? []) {
    for (const [key, value] of givenSettings(values)) {
      const setting = SCAN_SETTINGS[key];
      if (setting.path?.join() !== issue.path.join()) continue;
      const message = `${setting.label} must be ${ruleWords(issue, setting)}, not ${withUnit(value, setting.unit)}.`;
      throw new BenchlineError('out-of-range', message);
    }
  }
}

function applied(protocol: Protocol, values: ScanSettings<number>): Protocol {
  const changed = givenSettings(values).reduce((result, [key, value]) => {
    const { path, size = 1 } = SCAN_SETTINGS[key];
    return path ? (withValueAt(result, path, tidy(value * size)) as Protocol) : result;
  }, protocol);
  const { shiftXMm = 0, shiftYMm = 0, shiftFocusMm = 0 } = values;
  const isShifted = shiftXMm !== 0 || shiftYMm !== 0 || shiftFocusMm !== 0;
  return isShifted ? shifted(changed, [shiftXMm, shiftYMm], shiftFocusMm) : changed;
}

/** The protocol that a step runs. Throws for a setting that it does not have, or a value that it cannot take. */
export function withSettings(protocol: Protocol, values: ScanSettings<number>): Protocol {
  const keys = givenSettings(values).map(([key]) => key);
  if (keys.length === 0) return protocol;
  const foreign = keys.find((key) => ownSetting(protocol, key) === undefined);
  if (foreign) {
    const message = `"${SCAN_SETTINGS[foreign].label}" does not apply to the set-up "${protocol.name}". Remove it, or choose another set-up.`;
    throw new BenchlineError('invalid-input', message);
  }
  const changed = applied(protocol, values);
  checkBounds(changed, values);
  return changed;
}

/** Names the same axes and outputs as the protocol that the step will run. */
export function protocolToOwn({ protocol, settings }: StepOf<'scan'>): Protocol {
  return settings?.focusMm === undefined ? protocol : { ...protocol, focusMm: 0 };
}

/**
 * The values to check a step with before the run. The set-up's own stands in for one that only the run will know, and
 * the middle of its travel for a focus that the set-up does not give. The scan is planned again when its step begins.
 */
export function settingsToCheck(
  { protocol, settings }: StepOf<'scan'>,
  focusAxis: Equipment['axes'][number] | undefined,
): ScanSettings<number> {
  const [lowMm = 0, highMm = 0] = focusAxis?.description?.allowed ?? [];
  const standIn = (key: ScanSettingKey): number =>
    key === 'focusMm' ? (protocol.focusMm ?? (lowMm + highMm) / 2) : (ownSetting(protocol, key) ?? 0);
  return mapSettings(settings, (amount, key) => constantOf(amount) ?? standIn(key));
}

/** Such as "Exposure 200 µs, Shift in X 30 mm". */
export function settingsWords(
  protocol: Protocol,
  values: ScanSettings<number>,
  outputs: readonly { name: string; unit?: string }[],
): string {
  return givenSettings(values)
    .map(
      ([key, value]) => `${SCAN_SETTINGS[key].label} ${withUnit(value, settingUnit(protocol, key, outputs))}`,
    )
    .join(', ');
}
