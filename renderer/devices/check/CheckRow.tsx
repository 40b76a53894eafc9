import { Badge, Button, Group, Loader, Paper, Stack, Text } from '@mantine/core';
import { useEffect, useRef, type ReactElement } from 'react';
import type { CheckStep } from '../../../shared/bench/check';
import { api } from '../../api';

const BADGES: Partial<Record<CheckStep['status'], [words: string, color: string]>> = {
  pass: ['Pass', 'teal'],
  fail: ['Fail', 'red'],
  skipped: ['Skipped', 'gray'],
};

interface CheckRowProps {
  step: CheckStep;
  isNext: boolean;
  act(work: Promise<unknown>): void;
}

function Controls({ step: { id, status, button, question, instruction }, act }: CheckRowProps): ReactElement {
  const answer = (asExpected: boolean): void => act(api.check.answer({ id, asExpected }));
  return (
    <>
      <Text size="sm">{status === 'asking' ? question : instruction}</Text>
      <Group gap="xs">
        {status === 'waiting' && (
          <Button size="xs" onClick={() => act(api.check.run(id))}>
            {button ?? 'Read it'}
          </Button>
        )}
        {status === 'asking' && (
          <>
            <Button size="xs" onClick={() => answer(true)}>
              Yes
            </Button>
            <Button size="xs" variant="default" onClick={() => answer(false)}>
              No
            </Button>
            {!button && (
              <Button size="xs" variant="default" onClick={() => act(api.check.run(id))}>
                Read again
              </Button>
            )}
          </>
        )}
        {status === 'running' ? (
          <>
            <Loader size="xs" />
            <Button size="xs" color="red" data-repeats onClick={() => act(api.check.stop())}>
              Stop
            </Button>
          </>
        ) : (
          <Button size="xs" variant="subtle" onClick={() => act(api.check.skip(id))}>
            Skip
          </Button>
        )}
      </Group>
    </>
  );
}

export function CheckRow(props: CheckRowProps): ReactElement {
  const { step, isNext } = props;
  const row = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (isNext) row.current?.scrollIntoView({ block: 'nearest' });
  }, [isNext, step.status]);
  const [words, color] = BADGES[step.status] ?? [];
  const lines = step.found?.split('\n') ?? [];

  return (
    <Paper
      ref={row}
      role="group"
      aria-label={step.title}
      withBorder={isNext}
      px="sm"
      py={isNext ? 8 : 3}
      my={isNext ? 4 : 0}
    >
      <Stack gap={4}>
        <Group gap="xs" justify="space-between" wrap="nowrap">
          <Text size="sm" fw={600} c={step.status === 'waiting' && !isNext ? 'dimmed' : undefined}>
            {step.title}
          </Text>
          {words && (
            <Badge variant="light" color={color} flex="none">
              {words}
            </Badge>
          )}
        </Group>
        {lines.length > 0 && (
          <Text
            size="sm"
            c={isNext ? undefined : 'dimmed'}
            style={{ whiteSpace: 'pre-line', columns: lines.length > 3 ? '13em' : undefined }}
          >
            {step.found}
          </Text>
        )}
        {step.status === 'fail' && (
          <Text size="sm" c="red">
            {step.remedy}
          </Text>
        )}
        {isNext && <Controls {...props} />}
      </Stack>
    </Paper>
  );
}
