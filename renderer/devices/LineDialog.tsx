import { Autocomplete } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { BenchConfig, LineConfig } from '../../shared/bench/config';
import { DEFAULT_BAUD } from '../../shared/bench/protocols';
import { replaceLine } from '../../shared/bench/edits';
import { NumberField } from '../components/NumberField';
import { EditDialog } from './EditDialog';
import { RequiredName } from './RequiredName';
import { SerialFields, type LineSettings } from './LineSerialFields';
import { useDevices } from './store';

export function LineDialog({ line, onClose }: { line: LineConfig; onClose(): void }): ReactElement {
  const ports = useDevices((state) => state.ports);
  const [name, setName] = useState(line.name);
  const [endpoint, setEndpoint] = useState(line.endpoint);
  const [settings, setSettings] = useState<LineSettings>({
    ...line,
    baud: line.baud ?? DEFAULT_BAUD[line.protocol],
  });
  const [replyTimeoutMs, setReplyTimeoutMs] = useState(line.replyTimeoutMs);

  const change = (config: BenchConfig): BenchConfig => {
    const port = ports.find(({ path }) => path === endpoint);
    const serialNumber = !port && endpoint === line.endpoint ? line.serialNumber : port?.serialNumber;
    return replaceLine(config, line.name, {
      ...line,
      ...settings,
      name,
      endpoint,
      serialNumber,
      replyTimeoutMs,
    });
  };

  return (
    <EditDialog title={`The line "${line.name}"`} size={540} change={change} onClose={onClose}>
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
      <SerialFields settings={settings} onChange={setSettings} onNetwork={endpoint.includes('://')} />
      <NumberField
        optional
        label="Reply timeout"
        description="Lengthen it if a slow device or network times out."
        placeholder="Default"
        unit="ms"
        min={20}
        max={30_000}
        value={replyTimeoutMs}
        onChange={(value) => setReplyTimeoutMs(value === undefined ? undefined : Math.round(value))}
      />
    </EditDialog>
  );
}
