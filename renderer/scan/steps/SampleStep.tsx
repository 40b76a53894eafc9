import { Anchor, Button, NativeSelect, Text } from '@mantine/core';
import { IconFileImport } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { describeImport } from '../../../shared/imported';
import { PLATES, resolvePlate, SLIDES } from '../../../shared/plate/plate';
import type { Protocol } from '../../../shared/scan/protocol';
import { MAP_HEIGHT, MapView } from '../../analysis/MapView';
import { attempt } from '../../notices';
import { changeSample, importInto } from '../actions';
import { plateOf, withArea, withPlate } from '../edits';
import { Hint, Notice, PairField, Panel } from '../parts';
import { SampleMap } from '../SampleMap';
import { replace, setProtocol, useScan } from '../store';
import { describeSample } from '../words';
import { CustomPlateFields, describeOverhang } from './CustomPlateFields';
import { KindSwitch } from './KindSwitch';

const [CUSTOM, RECTANGLE, LIST] = ['Custom plate', 'Free rectangle', 'Position list'];
const CHOICES = [
  { group: 'Plates', items: [...[...PLATES].map(([value, { name }]) => ({ value, label: name })), CUSTOM] },
  { group: 'Areas', items: [...SLIDES.map(({ name }) => name), RECTANGLE] },
];

function choiceOf({ plate, areaMm }: Protocol): string {
  if (plate) return typeof plate === 'string' ? plate : CUSTOM;
  if (!areaMm) return LIST;
  return SLIDES.find((slide) => slide.areaMm.join() === areaMm.join())?.name ?? RECTANGLE;
}

function withChoice(protocol: Protocol, choice: string): Protocol {
  if (PLATES.has(choice)) return withPlate(protocol, choice);
  if (choice === CUSTOM)
    return withPlate(protocol, { ...(plateOf(protocol) ?? resolvePlate('slas-96')), name: CUSTOM });
  return withArea(protocol, SLIDES.find(({ name }) => name === choice)?.areaMm ?? [20, 10]);
}

export function SampleStep(): ReactElement {
  const protocol = useScan((state) => state.protocol);
  const { plate, areaMm, positions, labels } = protocol;
  const grid = plateOf(protocol);
  const change = (next: Protocol): void => changeSample(`Changed to ${describeSample(next)}.`, next);
  return (
    <>
      <Panel title="What is on the stage?">
        <NativeSelect
          label="Sample"
          value={choiceOf(protocol)}
          data={positions ? [...CHOICES, LIST] : CHOICES}
          onChange={(event) => change(withChoice(protocol, event.currentTarget.value))}
        />
        {areaMm && (
          <PairField
            labels={['Size along X', 'Size along Y']}
            unit="mm"
            value={areaMm}
            onChange={(size) => setProtocol(withArea(protocol, size))}
          />
        )}
        {typeof plate === 'object' && (
          <CustomPlateFields plate={plate} onChange={(next) => change(withPlate(protocol, next))} />
        )}
        <KindSwitch />
        <Button
          variant="default"
          leftSection={<IconFileImport size={16} aria-hidden />}
          onClick={() => void attempt(importInto('Sample'))}
        >
          Import a file…
        </Button>
        <Hint>
          A plate map (CSV or Excel) puts its labels in your results; you can also draw one in the Wells step.
          Opentrons labware or a position list sets the sample.
        </Hint>
        {labels && (
          <Text size="sm">
            {describeImport({ kind: 'plate-map', labels, notes: [] })}.{' '}
            <Anchor
              component="button"
              inherit
              onClick={() =>
                replace('Removed the plate map.', { protocol: { ...protocol, labels: undefined } })
              }
            >
              Remove the map
            </Anchor>
          </Text>
        )}
      </Panel>
      <Panel size="wide">
        {labels && grid ? (
          <MapView label="The sample" plate={grid} labels={labels} maxHeight={MAP_HEIGHT} />
        ) : (
          <SampleMap label="The sample" protocol={protocol} />
        )}
        <Notice kind="warning">{typeof plate === 'object' && describeOverhang(plate)}</Notice>
      </Panel>
    </>
  );
}
