import { Button, Group, Text } from '@mantine/core';
import { IconAlertCircle, IconAlertTriangle } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import type { StepProblem } from '../../shared/sequence/state';
import classes from './steps.module.css';
import { editSteps, useSequences } from './store';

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

export function StepProblems({ problems }: { problems: readonly StepProblem[] }): ReactElement {
  return (
    <Group gap={6} wrap="nowrap" className={classes.problems}>
      <div>
        {problems.map((problem) => (
          <Problem key={problem.message} {...problem} />
        ))}
      </div>
      {problems.some(({ unhomed }) => unhomed !== undefined) && (
        <Button size="compact-xs" variant="default" flex="none" ml="auto" onClick={homeFirst}>
          Add a Home step
        </Button>
      )}
    </Group>
  );
}
