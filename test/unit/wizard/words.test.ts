import { expect, test } from 'vitest';
import { readableHeading } from '../../../renderer/analysis/readable';
import { newProtocol } from '../../../renderer/scan/edits';
import { describeAcquisition, describeAnalysis } from '../../../renderer/scan/words';
import type { Analysis } from '../../../shared/analysis/settings';

const describeWith = (analysis: Omit<Analysis, 'channel'>) =>
  describeAnalysis({ ...newProtocol(['light']), analysis: { channel: 'light', ...analysis } });

test('a set-up promises concentrations when it has standards, whether or not it names a curve', () => {
  const standards = { label: 'Type', is: 'standard', concentration: 'Conc' };
  expect(describeWith({ standards, fit: '4pl' })).toBe('Concentrations (4PL)');
  expect(describeWith({ standards })).toBe('Concentrations (Linear)');
  expect(describeWith({ fit: '4pl', absorbance: {} })).toBe('Absorbance');
});

test('a set-up without a channel says so', () => {
  expect(describeAcquisition(newProtocol([]))).toBe('Reads no channel yet');
});

test("a well's headings get a capital, and keep the case of their units", () => {
  expect(['concentration (pg/mL)', 'slope r2', 'n'].map(readableHeading)).toEqual([
    'Concentration (pg/mL)',
    'Slope R²',
    'n',
  ]);
});
