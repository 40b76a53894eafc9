import { expect, onTestFinished, test } from 'vitest';
import { explainFailure, ownFaults } from '../../../main/own-faults';
import { BenchlineError } from '../../../shared/errors';

test("a mistake of our own is owned up to and handed on, and a device's fault is not", () => {
  const heard = [];
  onTestFinished(ownFaults.on((error) => heard.push(error)));
  const mistake = new TypeError('x is not a function');
  expect(explainFailure(new BenchlineError('reply-timeout', 'No reply.'))).toBe('No reply.');
  expect(explainFailure(mistake)).toBe(
    'This is a fault in Benchline, not in your files or devices: x is not a function',
  );
  expect(heard).toEqual([mistake]);
});
