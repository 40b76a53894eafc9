import { Alert, Button, Group, Stack, Text } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { isAt } from '../../../shared/bench/edits';
import type { OutputConfig } from '../../../shared/bench/io-config';
import { api } from '../../api';
import { Form } from '../../components/Form';
import { NumberField } from '../../components/NumberField';
import { useTask } from '../use-task';
import type { ModuleProps } from './module-props';

const USUAL_TIMEOUT_S = 5;

export function WatchdogPanel({ config, place, model, sheet, reload }: ModuleProps): ReactElement {
  const savedS = config.modules.find((module) => isAt(module, place))?.watchdogS;
  const [timeoutS, setTimeoutS] = useState(savedS ?? USUAL_TIMEOUT_S);
  const task = useTask();
  const set = (seconds: number | undefined): void =>
    task.run(() => api.modules.setWatchdog({ place, timeoutS: seconds }).then(reload));
  const safeText = ({ name, safe }: OutputConfig): string =>
    `${name} ${model.kind === 'digital' ? (safe ? 'on' : 'off') : `${safe} ${sheet.units.outputs.get(name)}`}`;
  const safeStates = config.outputs
    .filter((output) => isAt(output, place) && output.safe !== undefined)
    .map(safeText);
  const others = model.kind === 'digital' ? 'off' : 'as stored in the module';
  const tripped = sheet.watchdog === 'tripped';

  return (
    <Stack gap="sm">
      {tripped && (
        <Alert color="red" title="The watchdog has tripped">
          <Stack gap="xs" align="flex-start">
            The module lost contact with the PC, set its outputs to their safe states, and ignores commands to
            change them, even after a power cycle. Clearing the trip leaves them as they are.
            <Button
              color="red"
              loading={task.running}
              onClick={() => task.run(() => api.modules.clearTrip(place).then(reload))}
            >
              Clear the trip
            </Button>
          </Stack>
        </Alert>
      )}
      <Text size="sm">
        With its watchdog armed, the module makes its outputs safe by itself when the PC dies or the cable is
        pulled. Benchline disarms it on closing, and arms it again before an output next leaves its safe
        state.
      </Text>
      <Text size="sm">
        <b>Safe states:</b>{' '}
        {[...safeStates, `${safeStates.length > 0 ? 'all others' : 'all outputs'} ${others}`].join(', ')}.
        {model.family === 'icp' &&
          ' This model can only store what it is driving, so arming may switch its outputs to these states.'}
      </Text>
      {task.problem && <Alert color="red">{task.problem}</Alert>}
      <Form onSubmit={() => set(timeoutS)}>
        <Group gap="xs" align="flex-end">
          <NumberField
            label="Trips after"
            unit="s"
            w={130}
            min={1}
            max={25.5}
            value={timeoutS}
            onChange={setTimeoutS}
          />
          <Text size="sm" c="dimmed" flex={1} pb={7} role="status">
            {sheet.watchdog === 'armed'
              ? 'Armed'
              : savedS === undefined
                ? 'Off'
                : 'On, and not armed at present'}
          </Text>
          {savedS !== undefined && (
            <Button variant="default" disabled={task.running} onClick={() => set(undefined)}>
              Switch off
            </Button>
          )}
          <Button type="submit" disabled={tripped} loading={task.running && !tripped}>
            {sheet.watchdog === 'armed' ? 'Apply this time' : 'Arm the watchdog'}
          </Button>
        </Group>
      </Form>
    </Stack>
  );
}
