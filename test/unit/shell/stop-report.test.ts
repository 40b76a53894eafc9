import { expect, it } from 'vitest';
import { problemLines } from '../../../renderer/stop-report';

it('says all that Stop all did not reach, and then each cause once', () => {
  const down = 'The line "daq" is down. Plug the adapter in.';
  expect(
    problemLines([
      `"No. 1" could not be set to its safe state. ${down}`,
      `"No. 2" could not be set to its safe state. ${down}`,
      'The stages on "xy" could not be stopped. No reply in 0.5 s.',
      'The lamp is unknown.',
    ]),
  ).toEqual([
    '"No. 1" could not be set to its safe state.',
    '"No. 2" could not be set to its safe state.',
    'The stages on "xy" could not be stopped.',
    'The lamp is unknown.',
    down,
    'No reply in 0.5 s.',
  ]);
});
