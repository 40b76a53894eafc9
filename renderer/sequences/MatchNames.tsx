import { Button, Group, Modal, NativeSelect, Stack, Text } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { allSteps } from '../../shared/sequence/outline';
import type { Equipment } from '../../shared/sequence/equipment';
import { foreignNames, withRenames } from '../../shared/sequence/rename';
import { axisUnit } from '../../shared/sequence/scope';
import type { Step } from '../../shared/sequence/step';
import { usesOf, type Uses } from '../../shared/sequence/uses';
import { Form } from '../components/Form';
import { edit, useSequences } from './store';

const NOUNS: Record<keyof Uses, string> = { inputs: 'channel', outputs: 'output', axes: 'axis' };

interface Match {
  group: keyof Uses;
  name: string;
  /** What the steps were written for. */
  unit: string | undefined;
  choices: { name: string; unit?: string }[];
}

/** Only what the steps could use: a relay for on and off, a digital input for "is on". */
function choicesFor(group: keyof Uses, users: readonly Step[], equipment: Equipment): Match['choices'] {
  if (group === 'axes') return equipment.axes.map(({ name }) => ({ name, unit: axisUnit(equipment, name) }));
  if (group === 'inputs') {
    const isDigital = users.some((step) => 'is' in step && (step.is === 'on' || step.is === 'off'));
    return equipment.inputs.filter(({ kind }) => !isDigital || kind === 'digital');
  }
  const isRelay = users.some((step) => step.step === 'set' && typeof step.value === 'boolean');
  return equipment.outputs.filter(({ kind }) => users.length === 0 || (kind === 'relay') === isRelay);
}

function matchesOf(steps: readonly Step[], equipment: Equipment): Match[] {
  const foreign = foreignNames(steps, equipment);
  return (['inputs', 'outputs', 'axes'] as const).flatMap((group) =>
    foreign[group].map((name) => {
      const users = allSteps(steps).filter((step) => usesOf(step)[group].includes(name));
      const unit = users.map((step) => ('unit' in step ? step.unit : undefined)).find(Boolean);
      return { group, name, unit, choices: choicesFor(group, users, equipment) };
    }),
  );
}

const inUnit = (name: string, unit: string | undefined): string => (unit ? `${name} (${unit})` : name);

/** For a template, or a sequence from another bench. Nothing is chosen beforehand: a guess could open the wrong valve. */
export function MatchNames(): ReactElement {
  const { sequence, equipment } = useSequences();
  const matches = matchesOf(sequence.steps, equipment);
  const [chosen, setChosen] = useState(new Map<string, string>());
  const keyOf = ({ group, name }: Match): string => `${group} ${name}`;
  const close = (): void => useSequences.setState({ matching: undefined });
  const renamesIn = (group: keyof Uses): Map<string, string> =>
    new Map(
      matches
        .filter((match) => match.group === group)
        .map((match) => [match.name, chosen.get(keyOf(match)) || match.name]),
    );
  const apply = (): void => {
    const renames = { channels: renamesIn('inputs'), outputs: renamesIn('outputs'), axes: renamesIn('axes') };
    edit({ ...sequence, steps: withRenames(sequence.steps, renames) });
    close();
  };
  return (
    <Modal opened onClose={close} title="Match the names to your bench">
      <Form onSubmit={apply}>
        <Stack gap="xs">
          <Text size="sm">
            “{sequence.name}” uses names that your bench does not have. Which of yours stands for each?
          </Text>
          {matches.map((match) => (
            <NativeSelect
              key={keyOf(match)}
              label={inUnit(match.name, match.unit)}
              disabled={match.choices.length === 0}
              data={[
                {
                  value: '',
                  label:
                    match.choices.length > 0
                      ? `Choose your ${NOUNS[match.group]}…`
                      : `Your bench has no such ${NOUNS[match.group]}`,
                },
                ...match.choices.map(({ name, unit }) => ({ value: name, label: inUnit(name, unit) })),
              ]}
              value={chosen.get(keyOf(match)) ?? ''}
              onChange={(event) => setChosen(new Map(chosen).set(keyOf(match), event.currentTarget.value))}
            />
          ))}
          <Group justify="end" gap="xs" mt="xs">
            <Button variant="default" onClick={close}>
              Later
            </Button>
            <Button type="submit" disabled={![...chosen.values()].some(Boolean)}>
              Use these
            </Button>
          </Group>
        </Stack>
      </Form>
    </Modal>
  );
}
