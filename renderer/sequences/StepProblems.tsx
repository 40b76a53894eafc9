import { Button, Group, Text } from '@mantine/core';
import { IconAlertCircle, IconAlertTriangle } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import type { StepNode } from '../../shared/sequence/outline';
import type { StepProblem } from '../../shared/sequence/state';
import { withoutStaleUnits } from '../../shared/sequence/units';
import classes from './steps.module.css';
import { editSteps, useSequences } from './store';
import { useSources } from './use-sources';

/** One step for every axis that needs it: homing them together takes the focus out of the way first. */
function homeFirst(): void {
  const axes = [...new Set(useSequences.getState().problems.flatMap(({ unhomed }) => unhomed ?? []))];
  editSteps({ insert: { slot: { parent: '', branch: 'steps', index: 0 }, step: { step: 'home', axes } } });
}

function Problem({ level, message }: StepProblem): ReactElement {
  const Picture = level === 'error' ? IconAlertCircle : IconAlertTriangle;
  return (
    <Group gap={6} py={2} wrap="nowrap" c={level === 'error' ? 'red' : 'yellow'}>
      <Picture size={15} role="img" aria-label={level} />
      <Text size="xs" flex={1}>
        {message}
      </Text>
    </Group>
  );
}

export function StepProblems({
  node,
  problems,
}: {
  node: StepNode;
  problems: readonly StepProblem[];
}): ReactElement {
  const sources = useSources();
  const takeNewUnit = (): void => {
    const step = withoutStaleUnits(node.step, useSequences.getState().equipment, sources);
    editSteps({ remove: node.number, insert: { slot: node.slot, step } }, { control: 'fields' });
  };
  return (
    <Group gap={6} wrap="nowrap" className={classes.problems}>
      <div>
        {problems
          .filter(({ inFormula }) => !inFormula)
          .map((problem, index) => (
            <Problem key={index} {...problem} />
          ))}
      </div>
      {problems.some(({ unhomed }) => unhomed !== undefined) && (
        <Button size="compact-xs" variant="default" flex="none" ml="auto" onClick={homeFirst}>
          Add a Home step
        </Button>
      )}
      {problems.some(({ staleUnit }) => staleUnit) && (
        <Button
          size="compact-xs"
          variant="default"
          flex="none"
          ml="auto"
          title="The numbers stay as they are"
          onClick={takeNewUnit}
        >
          Use the new unit
        </Button>
      )}
    </Group>
  );
}
