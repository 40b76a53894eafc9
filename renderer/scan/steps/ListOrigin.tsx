import { Button, Group, Select, Text } from '@mantine/core';
import { IconTarget } from '@tabler/icons-react';
import { useMemo, useState, type ReactElement } from 'react';
import type { ListedPosition, Protocol } from '../../../shared/scan/protocol';
import { resolveSample } from '../../../shared/scan/sample';
import { api } from '../../api';
import { boxAround } from '../../components/plate/shapes';
import { attempt } from '../../notices';
import { outcomeOf, useHasAxis, useRecorded } from '../hooks';
import { Notice, Panel } from '../parts';
import { LiveSampleMap } from '../SampleMap';
import { remove } from '../store';
import { formatPlace, INHERITED_ORIGIN, UNANCHORED_LIST } from '../words';
import { FocusMarks } from './FocusMarks';
import { GoButton } from './GoButton';
import { RecordedRow } from './RecordedRow';
import { StageControls } from './StageControls';

const MOST_SHOWN = 100;

export function ListOrigin({
  protocol,
  positions,
}: {
  protocol: Protocol;
  positions: ListedPosition[];
}): ReactElement {
  const { anchor } = protocol;
  const origin = useRecorded('origin');
  const hasFocus = useHasAxis('focus');
  const [chosen, choose] = useState(anchor?.name);
  const names = useMemo(() => [...new Set(positions.map((position) => position.name))], [positions]);
  const sample = useMemo(() => outcomeOf(() => resolveSample(protocol)), [protocol]);
  const listed = positions.find((position) => position.name === chosen) ?? positions[0];
  const name = listed?.name ?? '';
  const target =
    sample.value?.kind === 'positions' ? sample.value.targets.find((each) => each.name === name) : undefined;
  const targetMm = target?.stageAt([0, 0]);
  const { width, height } = boxAround(positions.map(({ stageMm }) => stageMm));
  const withFocus = hasFocus && listed?.focusMm !== undefined;
  const record = (): void =>
    void attempt(
      api.scan
        .place({ withFocus })
        .then((place) => origin.record({ anchor: { name, ...place } }, `Recorded ${name}.`)),
    );
  return (
    <>
      <Panel title="Where do the positions lie?">
        <Text size="sm">
          Drive to one position that you can recognise{withFocus && ', bring it into focus'}, and record it.
          The others move with it.
        </Text>
        <Select
          label="Position"
          searchable
          allowDeselect={false}
          limit={MOST_SHOWN}
          data={names}
          value={name}
          onChange={(next) => choose(next ?? name)}
        />
        <Group gap="xs" grow preventGrowOverflow={false}>
          <Button leftSection={<IconTarget size={16} aria-hidden />} onClick={record}>
            Record this position
          </Button>
          {targetMm && <GoButton place={{ stageMm: targetMm }}>Go to it</GoButton>}
        </Group>
        {anchor && (
          <RecordedRow
            name={anchor.name}
            detail={formatPlace(anchor.stageMm)}
            place={anchor}
            onRemove={() => remove(anchor.name, { anchor: undefined })}
          />
        )}
        <Notice kind="problem">{sample.problem}</Notice>
        <Notice kind="warning">{anchor ? origin.inherited && INHERITED_ORIGIN : UNANCHORED_LIST}</Notice>
      </Panel>
      <StageControls onRecord={record}>
        <LiveSampleMap label="The positions" protocol={protocol}>
          {targetMm && (
            <FocusMarks
              placesMm={[targetMm]}
              nextMm={targetMm}
              points={[]}
              pictureMm={Math.max(width, 1.5 * height)}
            />
          )}
        </LiveSampleMap>
      </StageControls>
    </>
  );
}
