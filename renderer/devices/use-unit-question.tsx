import { Alert, Checkbox, Stack } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { usersOf } from '../../shared/bench/channels';
import { BenchlineError } from '../../shared/errors';
import { useBench } from '../bench-store';

const list = new Intl.ListFormat('en-GB');

interface UnitChange {
  channel: string | undefined;
  was: string;
  is: string;
  /** The unit of limits that could not follow. */
  limitsIn: string | undefined;
}

const inUnit = (unit: string): string => (unit ? `in ${unit}` : 'without a unit');

/** Asks before a channel's new unit changes what a formula or a limit means. `assertAnswered` is for Save. */
export function useUnitQuestion({ channel, was, is, limitsIn }: UnitChange): {
  question: ReactElement | null;
  assertAnswered(): void;
} {
  const config = useBench(({ bench }) => bench?.config);
  const [accepted, setAccepted] = useState<string>();
  const users = config && channel !== undefined && was !== is ? usersOf(config, channel) : [];
  const doubts = [
    limitsIn !== undefined && `The alarm's limits were given ${inUnit(limitsIn)}, and keep their numbers.`,
    users.length > 0 &&
      `The formula of ${list.format(users.map((name) => `"${name}"`))} was written for numbers ${inUnit(was)}, and will get them ${inUnit(is)}. Correct it next, with any alarm on it.`,
  ];
  const text = doubts.filter(Boolean).join(' ');
  return {
    question: text ? (
      <Alert color="yellow" role="note" py="xs">
        <Stack gap="xs">
          {text}
          <Checkbox
            label="Change the unit all the same"
            checked={accepted === text}
            onChange={(event) => setAccepted(event.currentTarget.checked ? text : undefined)}
          />
        </Stack>
      </Alert>
    ) : null,
    assertAnswered() {
      if (text && accepted !== text)
        throw new BenchlineError('invalid-input', 'Tick "Change the unit all the same", or keep the unit.');
    },
  };
}
