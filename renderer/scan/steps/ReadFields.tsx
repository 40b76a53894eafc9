import { Checkbox, NativeSelect, SimpleGrid } from '@mantine/core';
import type { ReactElement } from 'react';
import { channelHeading } from '../../../shared/runs/headings';
import type { WellProtocol } from '../../../shared/scan/protocol';
import { NumberField } from '../../components/NumberField';
import { More, Notice, Panel, Row } from '../parts';
import { edit, useScan } from '../store';
import { KindSwitch } from './KindSwitch';
import { NarrowOffer } from './NarrowOffer';
import { TuningFields } from './TuningFields';

const HOUR_MS = 3_600_000;
const change = edit<WellProtocol>;

function Channels({ read }: WellProtocol): ReactElement {
  const inputs = useScan((state) => state.channels.inputs);
  const absent = read.filter((name) => !inputs.some((input) => input.name === name));
  return (
    <>
      <Checkbox.Group
        label="Channels to read"
        value={read}
        onChange={(next) => change({ read: next })}
        error={read.length === 0 && 'Choose at least one'}
      >
        <SimpleGrid cols={2} spacing="xs" my={6}>
          {inputs.map(({ name, unit = '' }) => (
            <Checkbox key={name} value={name} label={channelHeading({ name, unit })} />
          ))}
          {absent.map((name) => (
            <Checkbox key={name} value={name} label={name} error="Not on this bench" />
          ))}
        </SimpleGrid>
      </Checkbox.Group>
      <Notice kind="warning">
        {inputs.length === 0 && 'The bench has no input channels. Name some under Devices.'}
      </Notice>
    </>
  );
}

function Lamp({ lamp }: WellProtocol): ReactElement {
  const outputs = useScan((state) => state.channels.outputs);
  const output = outputs.find(({ name }) => name === lamp?.output);
  const names = [...new Set([...outputs.map(({ name }) => name), ...(lamp ? [lamp.output] : [])])];
  const choose = (name: string): void => {
    const analog = outputs.find((each) => each.name === name)?.kind === 'analog';
    change({
      lamp: name ? { output: name, warmUpMs: lamp?.warmUpMs, ...(analog && { on: 0, off: 0 }) } : undefined,
    });
  };
  return (
    <More title="Switch an output, such as a lamp, around each reading" inUse={lamp !== undefined}>
      <Row>
        <NativeSelect
          label="Output"
          value={lamp?.output ?? ''}
          data={[{ value: '', label: 'None' }, ...names]}
          onChange={(event) => choose(event.currentTarget.value)}
        />
        {lamp && (
          <NumberField
            label="Warm-up"
            unit="ms"
            min={0}
            max={HOUR_MS}
            value={lamp.warmUpMs ?? 0}
            onChange={(warmUpMs: number) => change({ lamp: { ...lamp, warmUpMs } })}
          />
        )}
      </Row>
      {lamp && output?.kind === 'analog' && (
        <Row>
          {(['on', 'off'] as const).map((key) => (
            <NumberField
              key={key}
              label={key === 'on' ? 'While reading' : 'Between readings'}
              unit={output.unit}
              min={output.range?.[0]}
              max={output.range?.[1]}
              value={Number(lamp[key] ?? 0)}
              onChange={(value: number) => change({ lamp: { ...lamp, [key]: value } })}
            />
          ))}
        </Row>
      )}
      {lamp && (
        <Checkbox
          label="Take a dark reading first"
          description="With it off, before each read of the plate. Absorbance needs this"
          checked={lamp.dark ?? false}
          onChange={() => change({ lamp: { ...lamp, dark: !lamp.dark || undefined } })}
        />
      )}
      {lamp && output?.kind === 'relay' && (
        <Checkbox
          label="The other way round: off while reading"
          checked={lamp.on === false}
          onChange={({ currentTarget: { checked } }) =>
            change({ lamp: { ...lamp, on: !checked, off: checked } })
          }
        />
      )}
    </More>
  );
}

function Repeat({ repeat }: WellProtocol): ReactElement {
  const { times, everyMin } = repeat ?? { times: 1, everyMin: 10 };
  return (
    <More title="Repeat the whole scan" inUse={times > 1}>
      <Row>
        <NumberField
          label="In all"
          unit="cycles"
          integer
          min={1}
          max={100_000}
          value={times}
          onChange={(next: number) => change({ repeat: { times: next, everyMin } })}
        />
        <NumberField
          label="Start one every"
          unit="min"
          min={0}
          max={100_000}
          value={everyMin}
          onChange={(next: number) => change({ repeat: { times, everyMin: next } })}
        />
      </Row>
    </More>
  );
}

export function ReadFields({ protocol }: { protocol: WellProtocol }): ReactElement {
  return (
    <>
      <Panel size="wide" title="What happens at each place?">
        <KindSwitch />
        <Channels {...protocol} />
        <NarrowOffer {...protocol} />
      </Panel>
      <Panel size="wide" title="Timing and options">
        <Row>
          <NumberField
            label="Settle time"
            description="After the stage stops"
            unit="ms"
            min={0}
            max={HOUR_MS}
            value={protocol.settleMs ?? 0}
            onChange={(settleMs: number) => change({ settleMs })}
          />
          <NumberField
            label="Average over"
            description="Two or more add their standard deviation"
            unit="readings"
            integer
            min={1}
            max={10_000}
            value={protocol.samples ?? 1}
            onChange={(samples: number) => change({ samples })}
          />
        </Row>
        <Lamp {...protocol} />
        <Repeat {...protocol} />
        <TuningFields tuning={protocol.tuning} />
      </Panel>
    </>
  );
}
