import { Group, NativeSelect, Stack, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { FoundMotor } from '../../../shared/motion/found';
import { checkLabel, FAMILIES, type LabelCheck } from '../../../shared/zaber/families';

export interface LabelChoice {
  family: string;
  label: string;
}

export const NO_LABEL: LabelChoice = { family: '', label: '' };

const labelsOf = (family: string): (typeof FAMILIES)[number]['labels'] =>
  FAMILIES.find(({ name }) => name === family)?.labels ?? [];

export function checkChoice(
  { family, label }: LabelChoice,
  motors: readonly FoundMotor[],
): LabelCheck | undefined {
  const chosen = labelsOf(family).find(({ name }) => name === label);
  return chosen && checkLabel(chosen, motors);
}

interface LabelQuestionProps {
  motors: readonly FoundMotor[];
  choice: LabelChoice;
  onChange(choice: LabelChoice): void;
}

/** Asks for the name printed on a stage, and holds it against the travel that the stage reports. */
export function LabelQuestion({ motors, choice, onChange }: LabelQuestionProps): ReactElement {
  const check = checkChoice(choice, motors);
  return (
    <Stack gap={6}>
      <Group grow align="flex-start">
        <NativeSelect
          label="Family on the label"
          value={choice.family}
          data={[
            { value: '', label: 'Not chosen, or not listed' },
            ...FAMILIES.map(({ name }) => ({ value: name, label: `X-${name} or ${name}` })),
          ]}
          onChange={(event) => onChange({ family: event.currentTarget.value, label: '' })}
        />
        <NativeSelect
          label="Its name begins with"
          disabled={choice.family === ''}
          value={choice.label}
          data={[{ value: '', label: 'Choose…' }, ...labelsOf(choice.family).map(({ name }) => name)]}
          onChange={(event) => onChange({ ...choice, label: event.currentTarget.value })}
        />
      </Group>
      <Text size="sm" role="status" c={check && ('problem' in check ? 'red' : 'teal')}>
        {check &&
          ('problem' in check
            ? `${check.problem} Look at the label again. If the stage's end of travel was changed, measure its step instead.`
            : `That fits: the stage reports a travel of ${check.travel}.`)}
      </Text>
    </Stack>
  );
}
