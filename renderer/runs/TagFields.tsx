import { Group, TextInput } from '@mantine/core';
import type { ReactElement } from 'react';
import { create } from 'zustand';

/** Kept from one run to the next, since both seldom change between them. */
export const useTags = create(() => ({ operator: '', sampleId: '' }));

export function TagFields(): ReactElement {
  const { operator, sampleId } = useTags();
  return (
    <Group gap="xs" grow>
      <TextInput
        label="Operator"
        maxLength={200}
        value={operator}
        onChange={(event) => useTags.setState({ operator: event.currentTarget.value })}
      />
      <TextInput
        label="Sample ID"
        maxLength={200}
        value={sampleId}
        onChange={(event) => useTags.setState({ sampleId: event.currentTarget.value })}
      />
    </Group>
  );
}
