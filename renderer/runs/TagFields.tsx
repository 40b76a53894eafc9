import { Group, TextInput } from '@mantine/core';
import type { ReactElement } from 'react';
import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import type { RunKind } from '../../shared/runs/records';

/**
 * What the next run is tagged with. The operator is everyone's, and outlasts a restart.
 * Each kind of run has a sample ID of its own, so that none is stamped with what was typed on another screen.
 */
export const useTags = create(
  persist(() => ({ operator: '', sampleIds: { log: '', scan: '', sequence: '' } }), {
    name: 'run-tags',
    partialize: ({ operator }) => ({ operator }),
  }),
);

export function tagsFor(kind: RunKind): { operator: string; sampleId: string } {
  const { operator, sampleIds } = useTags.getState();
  return { operator, sampleId: sampleIds[kind] };
}

export function setSampleId(kind: RunKind, sampleId: string): void {
  useTags.setState(({ sampleIds }) => ({ sampleIds: { ...sampleIds, [kind]: sampleId } }));
}

export function SampleIdField({
  kind,
  label = 'Sample ID',
}: {
  kind: RunKind;
  label?: string;
}): ReactElement {
  const sampleId = useTags(({ sampleIds }) => sampleIds[kind]);
  return (
    <TextInput
      label={label}
      maxLength={200}
      value={sampleId}
      onChange={(event) => setSampleId(kind, event.currentTarget.value)}
    />
  );
}

export function TagFields({ kind }: { kind: RunKind }): ReactElement {
  const operator = useTags((tags) => tags.operator);
  return (
    <Group gap="xs" grow>
      <TextInput
        label="Operator"
        maxLength={200}
        value={operator}
        onChange={(event) => useTags.setState({ operator: event.currentTarget.value })}
      />
      <SampleIdField kind={kind} />
    </Group>
  );
}
