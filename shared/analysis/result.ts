import type { Fit } from './fit';
import type { Measure, Weighting } from './settings';
import type { Spread } from './statistics';

export const FLAG_WORDS = {
  'left-out': 'left out',
  'no-reading': 'no reading',
  gaps: 'some readings are missing',
  'no-absorbance': 'no absorbance',
  'no-slope': 'too few readings for a slope',
  'no-blank': 'no blank to subtract',
  'bad-concentration': 'its concentration is no number',
  'bad-dilution': 'its dilution is no factor',
  'no-curve': 'no standard curve',
  'loose-curve': 'the curve is uncertain',
  'below-standards': 'below the standards',
  'above-standards': 'above the standards',
  'beyond-curve': 'beyond the curve',
  'poor-recovery': 'recovery outside 80 to 120%',
  'missing-replicate': 'a replicate is missing',
  'replicate-left-out': 'a replicate is left out',
  'mixed-dilutions': 'dilutions differ',
} as const;

export type Flag = keyof typeof FLAG_WORDS;
export type Role = 'blank' | 'standard' | 'positive' | 'negative' | 'reference' | 'sample';

/** Slopes are per minute. */
export interface Kinetics {
  slope: number | null;
  slopeRSquared: number | null;
  steepest: number | null;
  end: number | null;
}

export interface WellResult {
  well: string;
  role: Role;
  group: string | null;
  /** The reading, its absorbance or its slope, as the analysis says. */
  value: number | null;
  /** Less the blank. */
  corrected: number | null;
  /** Times the dilution. */
  concentration: number | null;
  dilution: number | null;
  /** What a standard is meant to hold. */
  nominal: number | null;
  recoveryPercent: number | null;
  flags: Flag[];
  /** Why it was left out, or has no reading. */
  reason: string | null;
  /** Of a plate that was read several times. */
  kinetics?: Kinetics;
}

/** Replicates. The spread is that of their corrected values. */
export interface GroupResult extends Spread {
  name: string;
  role: Role;
  wells: string[];
  /** The mean of the wells' concentrations. */
  concentration: number | null;
  concentrationSd: number | null;
  flags: Flag[];
}

/** The standards of one concentration. */
export interface StandardResult extends Spread {
  nominal: number;
  wells: string[];
  /** What the curve gives for their mean. */
  found: number | null;
  recoveryPercent: number | null;
  flags: Flag[];
}

/** Null stands for what has no value. */
export interface AnalysisResult {
  name: string | null;
  channel: string;
  /** Of `value` and `corrected`. */
  unit: string;
  concentrationUnit: string;
  /** Null for a plate that was read once. */
  measure: Measure | null;
  /** In the channel's own unit, for the last cycle. */
  absorbance: { dark: number | null; reference: number | null; unit: string } | null;
  blank: Spread | null;
  fit: Fit | null;
  weights: Weighting | null;
  standards: StandardResult[];
  controls: { positive: Spread; negative: Spread; zPrime: number | null } | null;
  wells: WellResult[];
  groups: GroupResult[];
  /** What the user should know before trusting the numbers. */
  messages: string[];
}

/** Corrected where there is a blank. Without one, an offset in every well does not change a concentration. */
export const responseOf = ({ corrected, value }: WellResult): number | null => corrected ?? value;

export const isUsed = (well: WellResult): boolean => well.value !== null && !well.flags.includes('left-out');

export function describeFlags({ flags, reason }: { flags: readonly Flag[]; reason?: string | null }): string {
  const explained = flags.find((flag) => ['left-out', 'no-reading', 'gaps'].includes(flag));
  return flags
    .map((flag) => (reason && flag === explained ? `${FLAG_WORDS[flag]}: ${reason}` : FLAG_WORDS[flag]))
    .join('; ');
}
