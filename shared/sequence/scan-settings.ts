import type { Protocol } from '../scan/protocol';
import { hasOwnFocus } from '../scan/shift';

/** A number of a scan that its step can give in place of the set-up's own, and so as a formula. */
export interface ScanSetting {
  /** As on the Scan screen. */
  label: string;
  /** Left out: a count, or the lamp's own unit. */
  unit?: string;
  /** Where it stands in the protocol. A shift has no place: it moves every position there. */
  path?: readonly (string | number)[];
  /** One of it is this much of what the protocol stores. */
  size?: number;
  /** What it is when the protocol leaves it out. Without this, only a protocol that has it can have it changed. */
  unstated?(protocol: Protocol): number | undefined;
}

const zero = (): number => 0;
const ofKind =
  (kind: Protocol['kind'], value: number) =>
  (protocol: Protocol): number | undefined =>
    protocol.kind === kind ? value : undefined;

/** A surface, a map or a list's own heights win over `focusMm`, so it would change nothing there. */
function takesOneFocus({ focus, positions = [] }: Protocol): boolean {
  return !focus && positions.every(({ focusMm }) => focusMm === undefined);
}

const SETTINGS = {
  shiftXMm: { label: 'Shift in X', unit: 'mm', unstated: zero },
  shiftYMm: { label: 'Shift in Y', unit: 'mm', unstated: zero },
  focusMm: {
    label: 'Focus',
    unit: 'mm',
    path: ['focusMm'],
    unstated: (protocol) => (takesOneFocus(protocol) ? 0 : undefined),
  },
  shiftFocusMm: {
    label: 'Shift in focus',
    unit: 'mm',
    unstated: (protocol) => (hasOwnFocus(protocol) ? 0 : undefined),
  },
  widthMm: { label: 'Width of the area', unit: 'mm', path: ['areaMm', 0] },
  heightMm: { label: 'Height of the area', unit: 'mm', path: ['areaMm', 1] },
  siteRows: { label: 'Rows of sites', path: ['sites', 'rows'] },
  siteColumns: { label: 'Columns of sites', path: ['sites', 'columns'] },
  columnSpacingMm: { label: 'Column spacing', unit: 'mm', path: ['sites', 'spacingMm', 0] },
  rowSpacingMm: { label: 'Row spacing', unit: 'mm', path: ['sites', 'spacingMm', 1] },
  settleMs: { label: 'Settle time', unit: 'ms', path: ['settleMs'], unstated: zero },
  samples: { label: 'Readings to average', path: ['samples'], unstated: ofKind('wells', 1) },
  lampOn: { label: 'Lamp while reading', path: ['lamp', 'on'] },
  lampOff: { label: 'Lamp between readings', path: ['lamp', 'off'] },
  warmUpMs: {
    label: 'Warm-up',
    unit: 'ms',
    path: ['lamp', 'warmUpMs'],
    unstated: (protocol) => (protocol.kind === 'wells' && protocol.lamp ? 0 : undefined),
  },
  cycles: { label: 'Cycles', path: ['repeat', 'times'] },
  everyMin: { label: 'Time between cycles', unit: 'min', path: ['repeat', 'everyMin'] },
  exposureUs: { label: 'Exposure', unit: 'µs', path: ['exposureUs'] },
  magnification: { label: 'Magnification', unit: '×', path: ['magnification'] },
  speedMmPerS: { label: 'Speed', unit: 'mm/s', path: ['speedMmPerS'], unstated: ofKind('imaging', 0) },
  overlapPercent: {
    label: 'Overlap',
    unit: '%',
    path: ['overlap'],
    size: 0.01,
    unstated: ofKind('imaging', 0),
  },
  topSpeedMmPerS: { label: 'Top speed', unit: 'mm/s', path: ['tuning', 'speedMmPerS'] },
  accelerationXMmPerS2: {
    label: 'Acceleration in X',
    unit: 'mm/s²',
    path: ['tuning', 'accelerationMmPerS2', 0],
  },
  accelerationYMmPerS2: {
    label: 'Acceleration in Y',
    unit: 'mm/s²',
    path: ['tuning', 'accelerationMmPerS2', 1],
  },
  encoderSettlingMs: { label: 'Encoder settling', unit: 'ms', path: ['tuning', 'settlingMs'] },
} satisfies Record<string, ScanSetting>;

export type ScanSettingKey = keyof typeof SETTINGS;
export type ScanSettings<Value> = Partial<Record<ScanSettingKey, Value>>;

export const SCAN_SETTINGS: Record<ScanSettingKey, ScanSetting> = SETTINGS;
export const SCAN_SETTING_KEYS = Object.keys(SETTINGS) as ScanSettingKey[];

/** Those that are given, in the table's order. */
export function givenSettings<Value>(settings: ScanSettings<Value> = {}): [ScanSettingKey, Value][] {
  return SCAN_SETTING_KEYS.flatMap((key): [ScanSettingKey, Value][] => {
    const value = settings[key];
    return value === undefined ? [] : [[key, value]];
  });
}

export function mapSettings<From, To>(
  settings: ScanSettings<From> | undefined,
  change: (value: From, key: ScanSettingKey) => To | undefined,
): ScanSettings<To> {
  return Object.fromEntries(givenSettings(settings).map(([key, value]) => [key, change(value, key)]));
}
