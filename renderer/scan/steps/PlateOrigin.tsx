import { Button, Group, NativeSelect, Stack, Text, TextInput } from '@mantine/core';
import { IconTarget } from '@tabler/icons-react';
import { useState, type ReactElement } from 'react';
import { formatNumber } from '../../../shared/numbers';
import { circleThrough, plateToStage, type Calibration } from '../../../shared/plate/calibration';
import { wellCentreMm, type Plate } from '../../../shared/plate/plate';
import { isOnGrid, parseWell, wellName, type Well } from '../../../shared/plate/wells';
import { tidy, type Xy } from '../../../shared/plate/xy';
import type { Protocol } from '../../../shared/scan/protocol';
import { api } from '../../api';
import { attempt } from '../../notices';
import { FindWells } from '../find/FindWells';
import { useCalibration, useRecorded } from '../hooks';
import { Hint, Notice, Panel } from '../parts';
import { LiveSampleMap } from '../SampleMap';
import { remove, useScan } from '../store';
import { formatPlace, INHERITED_ORIGIN } from '../words';
import { GoButton } from './GoButton';
import { RecordedRow } from './RecordedRow';
import { StageControls } from './StageControls';

/** A protocol may spell A1 as "a01". */
function isWell(text: string, { row, column }: Well): boolean {
  const parsed = parseWell(text);
  return parsed?.row === row && parsed.column === column;
}

function describeFit(
  { rotationDeg, mirrored, swapped, errorMm, errorsMm }: Calibration,
  plate: Plate,
): string {
  const [right, bottom] = [
    wellName({ row: 0, column: plate.columns - 1 }),
    wellName({ row: plate.rows - 1, column: 0 }),
  ];
  if (errorsMm.length === 1)
    return `One well is enough if the plate lies square to the stage. Record a far one too, such as ${right}, to allow for a turn.`;
  const fit = `Turned by ${formatNumber(rotationDeg, 2)}°${mirrored ? ', mirrored' : ''}${swapped ? ', rows along Y' : ''}. Fit error ${formatNumber(errorMm, 3)} mm.`;
  return errorsMm.length === 2
    ? `${fit} A third well, such as ${bottom}, also detects a mirrored axis.`
    : fit;
}

export function PlateOrigin({ protocol, plate }: { protocol: Protocol; plate: Plate }): ReactElement {
  const { demoA1Mm: plainA1Mm, demoElisa } = useScan((state) => state.channels);
  const elisa =
    protocol.kind === 'wells' && protocol.lamp?.output === demoElisa?.lamp ? demoElisa : undefined;
  const demoA1Mm = elisa?.a1Mm ?? plainA1Mm;
  const origin = useRecorded('origin');
  const fit = useCalibration(protocol);
  const [typed, setTyped] = useState('A1');
  /** Undefined while wells are recorded by their centre. */
  const [rimMm, setRimMm] = useState<Xy[]>();
  const [rimWarning, setRimWarning] = useState<string>();
  const points = protocol.calibration ?? [];
  const parsed = parseWell(typed);
  const well = parsed && isOnGrid(plate, parsed) ? parsed : undefined;
  const name = well ? wellName(well) : '';
  const round = plate.wellShape === 'round';

  const pick = (text: string): void => {
    setTyped(text);
    setRimMm(rimMm && []);
  };

  const record = async (): Promise<void> => {
    if (!well) return;
    const { stageMm } = await api.scan.place({ withFocus: false });
    const [a, b] = rimMm ?? [];
    if (rimMm && !(a && b)) return setRimMm([...rimMm, stageMm]);
    setRimMm(rimMm && []);
    const circle = a && b && circleThrough([a, b, stageMm], plate);
    setRimWarning(circle?.warning);
    // Points from another day or another bench would only spoil the fit of fresh ones.
    const others = origin.inherited ? [] : points.filter((point) => !isWell(point.well, well));
    origin.record(
      {
        calibration: [...others, { well: name, stageMm: circle ? tidy(circle.centreMm) : stageMm }],
      },
      `Recorded ${name}.`,
    );
  };

  const target = rimMm ? `${round ? 'a point on the rim' : 'a corner'} of` : 'the centre of';
  return (
    <>
      <Panel title="Where is the plate?">
        <Text size="sm">
          Drive until {target} <b>{name || 'a well'}</b> is under the objective, then record it. Any well will
          do.
        </Text>
        <Group gap="xs" wrap="nowrap" align="flex-start">
          <TextInput
            label="Well"
            w={90}
            value={typed}
            error={!well && 'No such well'}
            onChange={(event) => pick(event.currentTarget.value)}
          />
          <NativeSelect
            label="Find it by"
            flex={1}
            value={rimMm ? 'rim' : 'centre'}
            data={[
              { value: 'centre', label: 'Its centre' },
              { value: 'rim', label: round ? 'Three points on its rim' : 'Three of its corners' },
            ]}
            onChange={() => setRimMm(rimMm ? undefined : [])}
          />
        </Group>
        <Group gap="xs" grow preventGrowOverflow={false}>
          <Button
            disabled={!well}
            leftSection={<IconTarget size={16} aria-hidden />}
            onClick={() => void attempt(record())}
          >
            {rimMm ? `Record point ${rimMm.length + 1} of 3` : `Record ${name}`}
          </Button>
          {well && fit?.value && (
            <GoButton place={{ stageMm: plateToStage(fit.value, wellCentreMm(plate, well)) }}>
              Go to {name}
            </GoButton>
          )}
        </Group>
        <FindWells protocol={protocol} plate={plate} onArrive={pick} />
        {demoA1Mm && (origin.inherited || points.length === 0) && (
          <Notice kind="info">
            <Stack gap={6} align="flex-start">
              {elisa
                ? `The simulated ELISA plate has A1 at ${formatPlace(demoA1Mm)}. It shows only with "${elisa.lamp}" on.`
                : `The simulated 96-well plate has A1 at ${formatPlace(demoA1Mm)}. The photodiode is brightest there.`}
              <GoButton place={{ stageMm: demoA1Mm }} name="Drive to the simulated A1">
                Drive to the simulated A1
              </GoButton>
            </Stack>
          </Notice>
        )}
        <Stack gap={4}>
          {points.map((point, index) => (
            <RecordedRow
              key={index}
              name={point.well}
              detail={formatPlace(point.stageMm)}
              place={point}
              onRemove={() => remove(point.well, { calibration: points.filter((other) => other !== point) })}
            />
          ))}
        </Stack>
        {fit?.value && <Hint>{describeFit(fit.value, plate)}</Hint>}
        <Notice kind="problem">{fit?.problem}</Notice>
        <Notice kind="warning">{fit?.value?.warnings.join(' ')}</Notice>
        <Notice kind="warning">{rimWarning}</Notice>
        <Notice kind="warning">{origin.inherited && INHERITED_ORIGIN}</Notice>
      </Panel>
      <StageControls onRecord={() => void attempt(record())}>
        <LiveSampleMap
          label="Choose the well to record"
          protocol={protocol}
          input={{ marked: points.map((point) => point.well), selected: new Set([name]), onPick: pick }}
        />
      </StageControls>
    </>
  );
}
