import { Autocomplete, NativeSelect } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { BenchConfig, LineConfig } from '../../shared/bench/config';
import { DEFAULT_BAUD } from '../../shared/bench/protocols';
import { replaceLine } from '../../shared/bench/edits';
import { BAUD_RATES } from '../../shared/dcon/settings';
import { EditDialog } from './EditDialog';
import { RequiredName } from './RequiredName';
import { useDevices } from './store';

export function LineDialog({ line, onClose }: { line: LineConfig; onClose(): void }): ReactElement {
  const ports = useDevices((state) => state.ports);
  const [name, setName] = useState(line.name);
  const [endpoint, setEndpoint] = useState(line.endpoint);
  const [baud, setBaud] = useState(line.baud ?? DEFAULT_BAUD[line.protocol]);

  const change = (config: BenchConfig): BenchConfig => {
    const port = ports.find(({ path }) => path === endpoint);
    const serialNumber = !port && endpoint === line.endpoint ? line.serialNumber : port?.serialNumber;
    return replaceLine(config, line.name, { ...line, name, endpoint, baud, serialNumber });
  };

  return (
    <EditDialog title={`The line "${line.name}"`} change={change} onClose={onClose}>
      <RequiredName label="Name" value={name} onChange={setName} />
      <Autocomplete
        label="Port or network address"
        description={
          line.serialNumber &&
          `Found by its serial number, ${line.serialNumber}, when the port's name changes.`
        }
        data={ports.map(({ path }) => path)}
        filter={({ options }) => options}
        error={endpoint.trim() === '' && 'Choose a port'}
        value={endpoint}
        onChange={setEndpoint}
      />
      <NativeSelect
        label="Baud rate"
        description="It must match the devices. This does not change them."
        data={[...new Set([...BAUD_RATES, baud])].map((rate) => ({
          value: String(rate),
          label: `${rate} baud`,
        }))}
        value={String(baud)}
        onChange={(event) => setBaud(Number(event.currentTarget.value))}
      />
    </EditDialog>
  );
}
