import { Button, Group, Stack, Text } from '@mantine/core';
import { IconTarget } from '@tabler/icons-react';
import { useMemo, type ReactElement, type ReactNode } from 'react';
import { formatNumber } from '../../../shared/numbers';
import { distance } from '../../../shared/plate/xy';
import { misfitWarning } from '../../../shared/scan/focus';
import { fitFocusSurface, focusAtMm, type FocusSurface } from '../../../shared/scan/focus-surface';
import type { Focus, FocusPoint, Protocol } from '../../../shared/scan/protocol';
import { api } from '../../api';
import { boxAround } from '../../components/plate/shapes';
import { attempt } from '../../notices';
import { plateOf } from '../edits';
import { FindFocus } from '../find/FindFocus';
import { focusPlaces, nextFocusPlace } from '../focus-places';
import { outcomeOf, useRecorded } from '../hooks';
import { Hint, Notice, Panel } from '../parts';
import { LiveSampleMap } from '../SampleMap';
import { remove } from '../store';
import { FOCUS_TITLE, formatPlace, INHERITED_FOCUS } from '../words';
import { FocusMarks } from './FocusMarks';
import { FocusPicture } from './FocusPicture';
import { GoButton } from './GoButton';
import { RecordedRow } from './RecordedRow';
import { StageControls } from './StageControls';

const SAME_PLACE_MM = 0.05;
const PICTURE_PIXELS = 200;

interface FocusPointsProps {
  protocol: Protocol;
  focus: Extract<Focus, { points: FocusPoint[] }>;
  /** The choice of the kind of focus, which heads the panel. */
  children: ReactNode;
}

/** Heights over the box round the points, from the height at their middle. */
function sampleSurface(surface: FocusSurface, points: readonly FocusPoint[]): number[][] {
  const { left, top, width, height } = boxAround(points.map(({ stageMm }) => stageMm));
  const stepMm = Math.max(width, height) / PICTURE_PIXELS;
  const middleMm = focusAtMm(surface, surface.centreMm);
  const along = (fromMm: number, lengthMm: number): number[] =>
    Array.from({ length: Math.round(lengthMm / stepMm) + 1 }, (_item, index) => fromMm + index * stepMm);
  return along(top, height).map((y) =>
    along(left, width).map((x) => Math.round(1e5 * (focusAtMm(surface, [x, y]) - middleMm)) / 100),
  );
}

/** With no point to spare the fit is exact however badly they were focused, so its error would only mislead. */
function describeFit({ coefficients, errorUm }: FocusSurface, pointCount: number): string {
  return pointCount > coefficients.length
    ? `The surface passes within ${formatNumber(errorUm, 1)} µm of every point.`
    : 'These points just define the surface, so a badly focused one would not show. Record more to check it.';
}

export function FocusPoints({ protocol, focus, children }: FocusPointsProps): ReactElement {
  const { kind, points } = focus;
  const places = useMemo(() => outcomeOf(() => focusPlaces(protocol)), [protocol]);
  const surface = useMemo(() => outcomeOf(() => fitFocusSurface(kind, points)), [kind, points]);
  const picture = useMemo(() => surface.value && sampleSurface(surface.value, points), [surface, points]);
  const misfit = useMemo(() => surface.value && misfitWarning(surface.value, points), [surface, points]);
  const recorded = useRecorded('focus');
  const fresh = recorded.inherited ? [] : points;
  const nextMm = places.value && nextFocusPlace(places.value, fresh);

  const record = async (): Promise<void> => {
    const { stageMm, focusMm } = await api.scan.place({ withFocus: true });
    if (focusMm === undefined) return;
    // A point that is recorded again keeps its number.
    const again = fresh.findIndex((point) => distance(point.stageMm, stageMm) <= SAME_PLACE_MM);
    const index = again < 0 ? fresh.length : again;
    const next = [...fresh.slice(0, index), { stageMm, focusMm }, ...fresh.slice(index + 1)];
    recorded.record({ focus: { kind, points: next } }, `Recorded point ${index + 1}.`);
  };

  return (
    <>
      <Panel title={FOCUS_TITLE}>
        {children}
        <Text size="sm">
          {nextMm
            ? `Go to each of the ${places.value?.length} ringed places, bring it into focus and record it.`
            : 'To add a point, drive anywhere, bring it into focus and record it.'}
        </Text>
        <Group gap="xs" grow preventGrowOverflow={false}>
          {nextMm && <GoButton place={{ stageMm: nextMm }}>Go to the next place</GoButton>}
          <Button leftSection={<IconTarget size={16} aria-hidden />} onClick={() => void attempt(record())}>
            Record focus
          </Button>
        </Group>
        <FindFocus />
        <Notice kind="warning">{misfit}</Notice>
        <Stack gap={4}>
          {points.map((point, index) => (
            <RecordedRow
              key={index}
              name={`Point ${index + 1}`}
              detail={`${formatNumber(point.focusMm, 4)} mm at ${formatPlace(point.stageMm, 1)}`}
              place={point}
              onRemove={() =>
                remove(`point ${index + 1}`, {
                  focus: { kind, points: points.filter((other) => other !== point) },
                })
              }
            />
          ))}
        </Stack>
        {surface.value && !misfit && <Hint>{describeFit(surface.value, points.length)}</Hint>}
        <Notice kind="warning">{recorded.inherited && INHERITED_FOCUS}</Notice>
        <Notice kind="problem">{places.problem ?? (!nextMm && surface.problem)}</Notice>
      </Panel>
      <StageControls onRecord={() => void attempt(record())}>
        {picture && !nextMm && !misfit ? (
          <FocusPicture valuesUm={picture} caption="Focus from the middle; X →, Y ↓" />
        ) : (
          <LiveSampleMap label="The sample, with the places to focus on" protocol={protocol}>
            <FocusMarks
              placesMm={places.value ?? []}
              nextMm={nextMm}
              points={points}
              pictureMm={plateOf(protocol)?.footprintMm[0]}
            />
          </LiveSampleMap>
        )}
      </StageControls>
    </>
  );
}
