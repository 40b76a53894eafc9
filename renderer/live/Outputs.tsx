import { Button, Group, Loader, Switch, Text } from '@mantine/core';
import { memo, useEffect, useState, type ReactElement } from 'react';
import type { OutputState } from '../../shared/bench/io-state';
import { formatReading } from '../../shared/chart/scales';
import { parseNumber } from '../../shared/numbers';
import { useBench } from '../bench-store';
import { NumberField } from '../components/NumberField';
import { useLineIsDown } from './DownLines';
import classes from './Live.module.css';
import { setOutput, useLive } from './store';

interface ControlProps {
  output: OutputState;
  pending: boolean;
  locked: boolean;
}

function Reported({ output: { value, unit }, pending }: Omit<ControlProps, 'locked'>): ReactElement {
  const text = typeof value === 'number' ? `${formatReading(value)} ${unit ?? ''}` : value ? 'On' : 'Off';
  return (
    <Group gap={6} ml="auto" wrap="nowrap" flex="none">
      {pending && <Loader size={12} aria-hidden />}
      <Text component="output" aria-live="off" size="xs" c={value === null ? 'orange' : 'dimmed'}>
        {pending ? 'Setting…' : value === null ? 'Unknown' : text}
      </Text>
    </Group>
  );
}

/** The switch moves when the module confirms, not when it is clicked. */
function Relay({ output, pending, locked }: ControlProps): ReactElement {
  const { name, value } = output;
  return (
    <div className={classes.name}>
      <Switch
        label={name}
        checked={value === true}
        disabled={locked}
        aria-busy={pending}
        // From an unknown state the first click switches off, which is the safer guess.
        onChange={() => pending || setOutput(name, value === false)}
        styles={{ label: { overflowWrap: 'anywhere' } }}
      />
      <Reported output={output} pending={pending} />
    </div>
  );
}

function AnalogOutput({ output, pending, locked }: ControlProps): ReactElement {
  const { name, unit, range } = output;
  const [wanted, setWanted] = useState<number>();
  const [text, setText] = useState('');
  // Text that is not valid leaves the number before it in `wanted`, and that must not be sent.
  const ready = wanted !== undefined && parseNumber(text) === wanted;
  const send = (value: number): void => {
    setWanted(undefined);
    void setOutput(name, value);
  };
  return (
    <>
      <div className={classes.name}>
        <span title={name}>{name}</span>
        <Reported output={output} pending={pending} />
      </div>
      <Group gap={6} mt={4} align="flex-start" wrap="nowrap">
        <NumberField
          optional
          size="xs"
          flex={1}
          aria-label={`New value for ${name}`}
          placeholder={range && `${range[0]} to ${range[1]}`}
          unit={unit}
          min={range?.[0]}
          max={range?.[1]}
          disabled={locked}
          value={wanted}
          onChange={setWanted}
          onInput={(event) => setText(event.currentTarget.value)}
          onEnter={send}
        />
        <Button
          size="xs"
          variant="default"
          aria-label={`Set ${name}`}
          disabled={locked || !ready}
          onClick={() => ready && send(wanted)}
        >
          Set
        </Button>
      </Group>
    </>
  );
}

/** What an alarm refused is old news once it has let go. */
function forgetRefusal(name: string): void {
  const kept = [...useLive.getState().writes].filter(([output, write]) => output !== name || write.pending);
  useLive.setState({ writes: new Map(kept) });
}

const Output = memo(
  function Output({ output }: { output: OutputState }): ReactElement {
    const write = useLive(({ writes }) => writes.get(output.name));
    const owner = useBench(
      ({ bench }) => bench?.activities.find(({ outputs }) => outputs.includes(output.name))?.label,
    );
    const lineIsDown = useLineIsDown('outputs', output.name);
    const problem = write && !write.pending ? write.problem : !lineIsDown && output.problem;
    const isHeld = output.heldBy !== undefined;
    useEffect(() => (isHeld ? () => forgetRefusal(output.name) : undefined), [isHeld, output.name]);
    const Control = output.kind === 'relay' ? Relay : AnalogOutput;
    return (
      <div role="group" aria-label={`Output ${output.name}`}>
        <Control output={output} pending={write?.pending ?? false} locked={owner !== undefined} />
        {owner !== undefined && (
          <Text size="xs" c="dimmed" mt={2}>
            Locked by {owner}
          </Text>
        )}
        {isHeld && !problem && (
          <Text size="xs" c="orange" mt={2} title={output.heldBy}>
            Held by an alarm
          </Text>
        )}
        {problem && (
          <Text
            size="xs"
            c="red"
            mt={2}
            lineClamp={write ? undefined : 2}
            title={problem}
            role={write && 'alert'}
          >
            {problem}
          </Text>
        )}
      </div>
    );
  },
  (before, after) => JSON.stringify(before) === JSON.stringify(after),
);

export function Outputs(): ReactElement[] {
  const outputs = useLive(({ state }) => state?.outputs) ?? [];
  return outputs.map((output) => <Output key={output.name} output={output} />);
}
