import { Alert, Button, Group, Loader, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Reading } from './use-reading';

/** Stands in for a reading that has no value. */
export function ReadingState({ reading }: { reading: Reading<unknown> }): ReactElement {
  if (reading.isBusy) {
    return (
      <Group justify="center" p="xl" role="status">
        <Loader size="sm" />
        <Text size="sm">Reading from the device…</Text>
      </Group>
    );
  }
  return (
    <Alert color="red">
      <Text size="sm" mb="xs">
        {reading.problem}
      </Text>
      <Button size="xs" onClick={() => void reading.change(Promise.resolve())}>
        Try again
      </Button>
    </Alert>
  );
}
