import type { WellProtocol } from '../scan/protocol';
import { LabelIndex } from './labels';
import { mapProblems } from './map-check';

/** What would keep a scan of these wells from ending in results. It can still be mended on the finished run. */
export function analysisWarnings(protocol: WellProtocol, wells: readonly string[]): string[] {
  const { analysis, labels, read, lamp, repeat } = protocol;
  if (!analysis) return [];
  const { channel, absorbance, blank, kinetics, leaveOut = [] } = analysis;
  const warnings = [
    !read.includes(channel) &&
      `The analysis uses "${channel}", which the scan does not read. Change one of the two.`,
    absorbance &&
      absorbance.dark === undefined &&
      !lamp?.dark &&
      'Absorbance needs a dark reading. Choose a lamp and "Take a dark reading first", or give the value in the analysis.',
    absorbance &&
      absorbance.reference === undefined &&
      !blank &&
      'Absorbance needs a reference. Mark the blanks, or give the value in the analysis.',
    (kinetics?.use ?? 'end') !== 'end' &&
      (repeat?.times ?? 1) < 2 &&
      'The analysis uses slopes, but the plate is read only once.',
    leaveOut.length > 0 &&
      `The analysis leaves out ${leaveOut
        .map(({ well }) => well)
        .slice(0, 10)
        .join(', ')}.`,
  ];
  return [
    ...warnings.filter((warning) => typeof warning === 'string'),
    ...mapProblems(new LabelIndex(labels), analysis, wells),
  ];
}
