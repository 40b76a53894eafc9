import { Button, Checkbox, Group, NativeSelect, SegmentedControl, Text, TextInput } from '@mantine/core';
import { useMemo, useState, type ReactElement, type ReactNode } from 'react';
import type { PlateSetup } from '../../../shared/analysis/plate-state';
import type { Plate } from '../../../shared/plate/plate';
import {
  formatWellRanges,
  ORDERS,
  parseWell,
  parseWellRanges,
  type Order,
} from '../../../shared/plate/wells';
import type { Protocol, WellProtocol } from '../../../shared/scan/protocol';
import { MAP_HEIGHT } from '../../analysis/MapView';
import { PlateEditor, type EditorPart } from '../../analysis/PlateEditor';
import { api } from '../../api';
import { hasOrigin, plateOf } from '../edits';
import { outcomeOf, useAnswer } from '../hooks';
import { Hint, More, PairField, Panel } from '../parts';
import { chosenWells, SampleMap } from '../SampleMap';
import { edit, useScan } from '../store';

const ORDER_NAMES: Record<Order, string> = {
  snake: 'Snake along the rows',
  'column-snake': 'Snake down the columns',
  row: 'Row by row',
  column: 'Column by column',
};

const TITLES = {
  'Wells to scan': 'Which wells?',
  'Plate map': 'What is in the wells?',
  Analysis: 'What is worked out?',
};

function select(names: Iterable<string>): void {
  edit({ wells: formatWellRanges([...names].flatMap((name) => parseWell(name) ?? [])) });
}

function WellChoice({
  protocol: { wells, labels },
  plate,
}: {
  protocol: Protocol;
  plate: Plate;
}): ReactElement {
  const chosen = useMemo(() => chosenWells(plate, wells), [plate, wells]);
  const ranges = useMemo(
    () => formatWellRanges([...chosen].flatMap((name) => parseWell(name) ?? [])).join(', '),
    [chosen],
  );
  /** `before` comes back while the text makes no sense, so that "A1:H13" never leaves "A1:H1" behind. */
  const [typing, setTyping] = useState<{ text: string; before: string[] | undefined; problem?: string }>();
  const type = (text: string): void => {
    const before = typing ? typing.before : wells;
    const { value, problem } = outcomeOf(() => parseWellRanges(text, plate));
    setTyping({ text, before, problem });
    edit({ wells: value ? formatWellRanges(value) : before });
  };
  return (
    <>
      <Hint>Click a well, a row letter or a column number to switch it on or off, or drag over a block.</Hint>
      <Group gap="xs">
        <Button variant="default" size="xs" onClick={() => edit({ wells: undefined })}>
          All
        </Button>
        <Button variant="default" size="xs" onClick={() => select([])}>
          None
        </Button>
        {labels && (
          <Button variant="default" size="xs" onClick={() => select(labels.wells.map(({ well }) => well))}>
            In the plate map
          </Button>
        )}
        <Text size="sm" fw={600} ml="auto" role="status">
          {chosen.size} of {plate.rows * plate.columns} wells
        </Text>
      </Group>
      <TextInput
        label="Wells"
        description="Such as A1:D6, F3. Rows as A:D, columns as 1:6."
        value={typing?.text ?? ranges}
        error={typing?.problem}
        onChange={(event) => type(event.currentTarget.value)}
        onBlur={() => setTyping(undefined)}
      />
    </>
  );
}

function SiteFields({ protocol: { sites, positions } }: { protocol: Protocol }): ReactElement {
  const grid = sites ?? { rows: 1, columns: 1, spacingMm: positions && ([1, 1] as [number, number]) };
  return (
    <>
      <PairField
        labels={['Rows of sites', 'Columns of sites']}
        rules={{ min: 1, max: 1000, integer: true }}
        value={[grid.rows, grid.columns]}
        onChange={([rows, columns]) => edit({ sites: { ...grid, rows, columns } })}
      />
      {!positions && (
        <Checkbox
          label="Spread them evenly"
          checked={!grid.spacingMm}
          onChange={() => edit({ sites: { ...grid, spacingMm: grid.spacingMm ? undefined : [1, 1] } })}
        />
      )}
      {grid.spacingMm && (
        <PairField
          labels={['Column spacing', 'Row spacing']}
          unit="mm"
          value={grid.spacingMm}
          onChange={(spacingMm) => edit({ sites: { ...grid, spacingMm } })}
        />
      )}
    </>
  );
}

function Sites({ protocol }: { protocol: Protocol }): ReactNode {
  const { kind, plate, sites, areaMm } = protocol;
  if (areaMm) return kind === 'wells' && <SiteFields protocol={protocol} />;
  const tiled = kind === 'imaging' && plate !== undefined;
  return (
    <More title={`Sites in each ${plate ? 'well' : 'position'}`} inUse={sites !== undefined}>
      {tiled && (
        <Checkbox
          label="Cover each well with frames"
          checked={!sites}
          onChange={() => edit({ sites: sites ? undefined : { rows: 1, columns: 1 } })}
        />
      )}
      {(!tiled || sites) && <SiteFields protocol={protocol} />}
    </More>
  );
}

/** The scan takes what a change of the analysis needs: its channel, and a dark reading. */
function takeSetup(protocol: Protocol, { labels: given, analysis }: PlateSetup): void {
  const labels = given?.wells.length ? given : undefined;
  if (protocol.kind !== 'wells') return edit({ labels });
  const added = analysis && analysis.channel !== protocol.analysis?.channel ? [analysis.channel] : [];
  const { lamp } = protocol;
  const needsDark = lamp && analysis?.absorbance && !protocol.analysis?.absorbance;
  edit<WellProtocol>({
    labels,
    analysis,
    lamp: needsDark ? { ...lamp, dark: true } : lamp,
    read: [...new Set([...protocol.read, ...added])],
  });
}

interface OnPlateProps {
  protocol: Protocol;
  plate: Plate;
  /** Those for choosing the wells. */
  tools: ReactNode;
  picture: ReactNode;
}

function OnPlate({ protocol, plate, ...choosing }: OnPlateProps): ReactElement {
  const [part, setPart] = useState<EditorPart | 'Wells to scan'>('Wells to scan');
  const inputs = useScan((state) => state.channels.inputs);
  const reads = protocol.kind === 'wells';
  const editing = part === 'Wells to scan' ? undefined : part;
  return (
    <PlateEditor
      plate={plate}
      setup={{ labels: protocol.labels, analysis: reads ? protocol.analysis : undefined }}
      channels={
        reads
          ? [...inputs].sort(
              (a, b) => Number(protocol.read.includes(b.name)) - Number(protocol.read.includes(a.name)),
            )
          : []
      }
      part={editing}
      pictureHeight={MAP_HEIGHT}
      onChange={(setup) => takeSetup(protocol, setup)}
    >
      {(tools, picture) => (
        <>
          <Panel title={TITLES[part]}>
            <SegmentedControl<typeof part>
              size="xs"
              data={['Wells to scan', 'Plate map', ...(reads ? (['Analysis'] as const) : [])]}
              value={part}
              onChange={setPart}
            />
            {editing ? tools : choosing.tools}
          </Panel>
          <Panel size="wide">{editing ? picture : choosing.picture}</Panel>
        </>
      )}
    </PlateEditor>
  );
}

export function WellsStep(): ReactElement {
  const protocol = useScan((state) => state.protocol);
  const plate = plateOf(protocol);
  const unfocused = useMemo(
    () => (hasOrigin(protocol) ? { ...protocol, focus: undefined } : undefined),
    [protocol],
  );
  const preview = useAnswer(api.scan.preview, unfocused)?.value;
  const ordered = plate !== undefined || (protocol.areaMm !== undefined && protocol.kind === 'wells');
  const tools = (
    <>
      {plate && <WellChoice protocol={protocol} plate={plate} />}
      {protocol.positions && <Hint>Every position is visited, in the order of the list.</Hint>}
      {ordered && (
        <NativeSelect
          label="Order"
          value={protocol.order ?? 'snake'}
          data={ORDERS.map((value) => ({ value, label: ORDER_NAMES[value] }))}
          onChange={(event) => edit({ order: ORDERS.find((order) => order === event.currentTarget.value) })}
        />
      )}
      <Sites protocol={protocol} />
    </>
  );
  const picture = (
    <SampleMap
      label="Wells to scan"
      protocol={protocol}
      preview={preview}
      showPath={!plate || protocol.sites !== undefined}
      input={{ onSelect: select }}
    />
  );
  if (plate) return <OnPlate {...{ protocol, plate, tools, picture }} />;
  return (
    <>
      <Panel title="Which places?">{tools}</Panel>
      <Panel size="wide">{picture}</Panel>
    </>
  );
}
