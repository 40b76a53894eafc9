import { Badge, Text, ThemeIcon } from '@mantine/core';
import { IconGripVertical } from '@tabler/icons-react';
import { useEffect, useRef, type ReactElement } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { BranchName, StepNode } from '../../shared/sequence/outline';
import { AddStep } from './AddStep';
import { StepProblems } from './StepProblems';
import classes from './steps.module.css';
import { GROUP_COLORS, STEP_KINDS } from './step-kinds';
import { StepActions } from './StepActions';
import { StepFields } from './StepFields';
import { isRunning, useSequences } from './store';
import { useDrop } from './use-drop';

const BRANCH_WORDS: Record<BranchName, string> = { steps: '', then: 'Then', else: 'Otherwise' };

function LapBadge({ number }: { number: string }): ReactElement | undefined {
  const words = useSequences(({ progress }) => {
    const found = progress?.laps.find((lap) => lap.number === number);
    return found && (found.of ? `${found.lap} of ${found.of}` : `lap ${found.lap}`);
  });
  return words ? (
    <Badge variant="light" mt={5}>
      {words}
    </Badge>
  ) : undefined;
}

function StepRow({ node, inPart }: { node: StepNode; inPart: boolean }): ReactElement {
  const { step, number, slot } = node;
  const { name, icon: Picture, group } = STEP_KINDS[step.step];
  const running = useSequences(isRunning);
  const current = useSequences((state) => isRunning(state) && state.progress?.number === number);
  const problems = useSequences(
    useShallow((state) => state.problems.filter((problem) => problem.number === number)),
  );
  const focus = useSequences((state) => (state.focus?.number === number ? state.focus : undefined));
  const row = useRef<HTMLDivElement>(null);

  useEffect(() => {
    if (current) row.current?.scrollIntoView({ block: 'nearest' });
  }, [current]);
  useEffect(() => {
    if (!focus) return;
    const selector = `button[data-control="${focus.control}"], [data-control="${focus.control}"] :is(input, select, button:not([data-switch]))`;
    row.current?.querySelector<HTMLElement>(selector)?.focus();
    useSequences.setState({ focus: undefined });
  }, [focus]);

  return (
    <div
      ref={row}
      role="group"
      aria-label={`Step ${number}: ${name}`}
      aria-current={current ? 'step' : undefined}
      data-error={(!running && problems.some(({ level }) => level === 'error')) || undefined}
      className={classes.row}
      {...useDrop(slot)}
    >
      <div className={classes.head}>
        <div
          className={classes.title}
          draggable={!running}
          onDragStart={() => useSequences.setState({ dragged: number })}
          onDragEnd={() => useSequences.setState({ dragged: undefined })}
        >
          <IconGripVertical size={14} className={classes.grip} aria-hidden />
          <Text span size="xs" c="dimmed">
            {number}
          </Text>
          <ThemeIcon size={24} variant="light" color={GROUP_COLORS[group]}>
            <Picture size={15} aria-hidden />
          </ThemeIcon>
          <Text span size="sm" fw={600}>
            {name}
          </Text>
        </div>
        <fieldset className={classes.fields} disabled={running} data-control="fields">
          <StepFields node={node} inPart={inPart} />
        </fieldset>
        {running ? <LapBadge number={number} /> : <StepActions node={node} />}
      </div>
      {!running && <StepProblems node={node} problems={problems} />}
    </div>
  );
}

interface ListProps {
  nodes: readonly StepNode[];
  parent?: string;
  branch?: BranchName;
  inPart?: boolean;
}

export function StepList({ nodes, parent = '', branch = 'steps', inPart = false }: ListProps): ReactElement {
  const running = useSequences(isRunning);
  const end = { parent, branch, index: nodes.length };
  const drop = useDrop(end);
  const words = BRANCH_WORDS[branch];
  return (
    <div className={parent ? classes.branch : undefined}>
      {words && (
        <Text size="xs" fw={600} c="dimmed" mb={2}>
          {words}
        </Text>
      )}
      {nodes.map((node) => (
        <div key={`${node.number} ${node.step.step}`}>
          <StepRow node={node} inPart={inPart} />
          {node.branches.map(({ name, nodes }) => (
            <StepList
              key={name}
              nodes={nodes}
              parent={node.number}
              branch={name}
              inPart={inPart || node.step.step === 'part'}
            />
          ))}
        </div>
      ))}
      {!running && (
        <div className={classes.end} {...drop}>
          <AddStep slot={end} label={parent ? `Add step in ${parent}${words && `, ${words}`}` : 'Add step'} />
        </div>
      )}
    </div>
  );
}
