import { Button, Group, Text } from '@mantine/core';
import { IconTarget } from '@tabler/icons-react';
import { useMemo, type ReactElement } from 'react';
import type { Xy } from '../../../shared/plate/xy';
import { cameraTurnFor } from '../../../shared/scan/passes';
import type { Direction } from '../../../shared/scan/plan';
import type { Protocol } from '../../../shared/scan/protocol';
import { api } from '../../api';
import { useBench } from '../../bench-store';
import classes from '../../components/plate/plate.module.css';
import { attempt } from '../../notices';
import { useAnswer, useRecorded } from '../hooks';
import { Hint, Notice, PairField, Panel, PICTURE_HEIGHT } from '../parts';
import { INHERITED_ORIGIN } from '../words';
import { GoButton } from './GoButton';
import { StageControls } from './StageControls';

function CornerSketch({ camera }: { camera: boolean }): ReactElement {
  return (
    <svg
      viewBox="0 0 100 70"
      role="img"
      aria-label="The origin is at the area's corner with the lowest X and Y"
      className={classes.picture}
      style={{ maxHeight: PICTURE_HEIGHT }}
      fontSize={4}
    >
      <rect x={12} y={12} width={80} height={50} className={classes.body} />
      {camera ? (
        <rect x={12} y={12} width={30} height={20} className={classes.frames} />
      ) : (
        <circle cx={12} cy={12} r={2} className={classes.chosen} />
      )}
      <g className={classes.heading}>
        <text x={27} y={22}>
          {camera ? 'Field of view' : 'First reading'}
        </text>
        <text x={62} y={46}>
          Area to scan
        </text>
        <text x={52} y={7}>
          X grows →
        </text>
        <text transform="translate(7 37) rotate(90)">Y grows →</text>
      </g>
    </svg>
  );
}

/** The way that the passes will run. Until the corner is recorded, as planned for the same area anywhere. */
function useDirection(protocol: Protocol): Direction | undefined {
  const config = useBench((state) => state.bench?.config);
  const unplaced = useMemo(() => {
    if (protocol.kind !== 'imaging' || protocol.direction) return undefined;
    const lowestMm = (role: string): number =>
      config?.axes.find((axis) => axis.role === role)?.limitsMm?.[0] ?? 0;
    const originMm: Xy = protocol.originMm ?? [lowestMm('x'), lowestMm('y')];
    return { ...protocol, originMm, focus: undefined, focusMm: undefined };
  }, [protocol, config]);
  const answer = useAnswer(api.scan.preview, unplaced);
  if (protocol.kind !== 'imaging') return undefined;
  return protocol.direction ?? (answer && (answer.value?.imaging?.direction ?? 'x'));
}

export function AreaOrigin({ protocol }: { protocol: Protocol }): ReactElement {
  const { kind, originMm } = protocol;
  const origin = useRecorded('origin');
  const direction = useDirection(protocol);
  const record = (): void =>
    void attempt(
      api.scan.place({ withFocus: false }).then(({ stageMm }) => {
        // The corner holds only for this turn of the camera, so the planner may no longer choose another.
        origin.record({ originMm: stageMm, ...(direction && { direction }) }, 'Recorded the corner.');
      }),
    );
  return (
    <>
      <Panel title="Where does the area start?">
        <Notice kind="info">{direction && `First: ${cameraTurnFor(direction)}`}</Notice>
        <Text size="sm">
          {kind === 'imaging'
            ? 'Drive until the edges of the field of view meet the edges of the area, at its corner with the lowest X and Y. Then record it.'
            : 'Drive until the corner of the area with the lowest X and Y is under the objective. Then record it.'}
        </Text>
        <Group gap="xs" grow preventGrowOverflow={false}>
          <Button leftSection={<IconTarget size={16} aria-hidden />} onClick={record}>
            Record the corner
          </Button>
          {originMm && <GoButton place={{ stageMm: originMm }}>Go to the corner</GoButton>}
        </Group>
        {originMm && (
          <PairField
            labels={['Origin X', 'Origin Y']}
            unit="mm"
            rules={{ min: -100_000, max: 100_000 }}
            value={originMm}
            onChange={(typed) => origin.record({ originMm: typed })}
          />
        )}
        {kind === 'imaging' && (
          <Hint>Use the objective that the scan will use: the corner depends on it.</Hint>
        )}
        <Notice kind="warning">{origin.inherited && INHERITED_ORIGIN}</Notice>
      </Panel>
      <StageControls onRecord={record}>
        <CornerSketch camera={kind === 'imaging'} />
      </StageControls>
    </>
  );
}
