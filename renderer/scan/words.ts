import { MODEL_NAMES } from '../../shared/analysis/curves';
import { countOf } from '../../shared/imported';
import { formatNumber } from '../../shared/numbers';
import { PLATES } from '../../shared/plate/plate';
import type { Xy } from '../../shared/plate/xy';
import type { ImagingProtocol, Protocol } from '../../shared/scan/protocol';

export const MODE_NAMES: Record<ImagingProtocol['mode'], string> = {
  area: 'Stop and shoot',
  continuous: 'Continuous',
  tdi: 'TDI',
};

/** At most three decimals, and no zeros at the end. */
export const short = (value: number): string => formatNumber(Number(value.toFixed(3)));
export const formatPlace = ([x, y]: Xy, decimals = 3): string =>
  `X ${formatNumber(x, decimals)} mm, Y ${formatNumber(y, decimals)} mm`;
export const formatSize = (sizeMm: Xy): string => `${sizeMm.map(short).join(' × ')} mm`;

export function describeSample({ plate, areaMm, positions = [] }: Protocol): string {
  if (plate) return typeof plate === 'string' ? (PLATES.get(plate)?.name ?? plate) : plate.name;
  return areaMm ? `Area of ${formatSize(areaMm)}` : countOf(positions.length, 'position');
}

export function describeAcquisition(protocol: Protocol): string {
  return protocol.kind === 'wells'
    ? `Reads ${protocol.read.join(', ') || 'no channel yet'}`
    : `${MODE_NAMES[protocol.mode]} at ${protocol.magnification}×`;
}

export function describeAnalysis(protocol: Protocol): string | undefined {
  if (protocol.kind !== 'wells' || !protocol.analysis) return undefined;
  const { standards, fit = 'linear', absorbance, channel } = protocol.analysis;
  if (standards) return `Concentrations (${MODEL_NAMES[fit]})`;
  return absorbance ? 'Absorbance' : `Results from ${channel}`;
}

export const describeProtocol = (protocol: Protocol): string =>
  [describeSample(protocol), describeAcquisition(protocol), describeAnalysis(protocol)]
    .filter(Boolean)
    .join(' · ');

export const FOCUS_TITLE = 'How is the sample kept in focus?';

export const INHERITED_ORIGIN =
  'This origin comes from a preset, a file or another set-up. Go to it to check it, or record it again.';

export const UNANCHORED_LIST =
  'No position is recorded, so the list is used as it was saved, with its focus. That is right only if it was made on this stage.';

export const INHERITED_FOCUS =
  'This focus was recorded with another set-up. Check that the objective clears the sample there, or record it again.';
