import { Text } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { BenchConfig } from '../../shared/bench/config';
import { replaceOutputs } from '../../shared/bench/edits';
import type { OutputConfig } from '../../shared/bench/io-config';
import { EditDialog } from './EditDialog';
import { RequiredName } from './RequiredName';
import { OutputValueField } from './OutputValueField';
import { locked, useRun, WaitNotice } from './WaitNotice';

export function OutputDialog({ output, onClose }: { output: OutputConfig; onClose(): void }): ReactElement {
  const [name, setName] = useState(output.name);
  const [safe, setSafe] = useState(output.safe);
  const run = useRun();
  const change = (config: BenchConfig): BenchConfig =>
    replaceOutputs(
      config,
      config.outputs.map((other) => (other.name === output.name ? { ...other, name, safe } : other)),
    );
  return (
    <EditDialog title={`The output "${output.name}"`} change={change} onClose={onClose}>
      <WaitNotice run={run} what="Its name">
        Its safe state can.
      </WaitNotice>
      <RequiredName label="Name" {...locked(run !== undefined)} value={name} onChange={setName} />
      <OutputValueField
        label="Safe state"
        output={output.name}
        empty="Leave it as it is"
        value={safe}
        onChange={setSafe}
      />
      <Text size="sm" c="dimmed">
        The output takes its safe state on Stop all, when a sequence ends and when Benchline closes.
      </Text>
    </EditDialog>
  );
}
