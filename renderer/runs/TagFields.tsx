import { Group, TextInput } from '@mantine/core';
import type { ReactElement } from 'react';
import { create } from 'zustand';
import { persist } from 'zustand/middleware';

/** Kept from one run to the next, since both seldom change between them. The operator also outlasts a restart. */
export const useTags = create(
  persist(() => ({ operator: '', sampleId: '' }), {
    name: 'run-tags',
    partialize: ({ operator }) => ({ operator }),
  }),
);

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
