import { Button, Group, Text } from '@mantine/core';
import { useElementSize } from '@mantine/hooks';
import { useCallback, useMemo, useRef, useState, type ReactElement } from 'react';
import { MEASURES, type Measure } from '../../shared/analysis/settings';
import { MEASURE_NAMES } from '../../shared/analysis/tables';
import type { PlateCurves, WellCurve } from '../../shared/analysis/view';
import type { Grid } from '../../shared/plate/wells';
import { channelHeading } from '../../shared/runs/headings';
import { api } from '../api';
import { dotsPath, Plot } from '../components/chart/Plot';
import { Swatch } from '../components/chart/Swatch';
import { penOf } from '../components/chart/traces';
import { PlateView } from '../components/plate/PlateView';
import { SavePictureButton } from '../components/SavePictureButton';
import { Hint, Notice } from '../scan/parts';
import classes from './analysis.module.css';
import { curvePath, describeScale, extentOf, pointsOf, smallCurves } from './curve-paths';
import { linearAxis } from './CurvePlot';
import { asOptions, Pick } from './Pick';
import { ResultTableView } from './ResultTableView';
import { useFollowed } from './use-followed';

const MOST_COMPARED = 12;
const MOST_DOTS = 60;
const VIEWS = [
  ['curves', 'Curves, on one scale'],
  ['own', 'Curves, each on its own scale'],
  ...MEASURES.map((each) => [each, MEASURE_NAMES[each]] as const),
] as const;

const slopeUnit = (unit: string): string => `${unit || '1'}/min`;

function Compared({
  curves,
  unit,
  width,
}: {
  curves: WellCurve[];
  unit: string;
  width: number;
}): ReactElement {
  const { timesS, values } = extentOf(curves);
  const [perUnitS, timeUnit] = timesS[1] > 180 ? [60, 'min'] : [1, 's'];
  const x = linearAxis(`Time (${timeUnit})`, [0, timesS[1] / perUnitS], 4);
  const y = linearAxis(channelHeading({ name: 'Value', unit }), values);
  const table = {
    name: 'Compared wells',
    columns: ['Well', `Slope (${slopeUnit(unit)})`, 'R²', 'Steepest', channelHeading({ name: 'End', unit })],
    rows: curves.map(({ well, slope, slopeRSquared, steepest, end }) => [
      well,
      slope,
      slopeRSquared,
      steepest,
      end,
    ]),
  };
  return (
    <>
      <Plot {...{ width, x, y }} height={240}>
        {({ xOf, yOf }) =>
          curves.map((curve, index) => {
            const { color, dash } = penOf(index);
            const place = (timeS: number, value: number): [number, number] => [
              xOf(timeS / perUnitS),
              yOf(value),
            ];
            return (
              <g key={curve.well} fill="none" stroke={color} strokeLinecap="round" data-curve={curve.well}>
                <path d={curvePath(curve, place)} strokeWidth={2} strokeDasharray={dash.join()} />
                {curve.values.length <= MOST_DOTS && (
                  <path d={dotsPath(pointsOf(curve).map((point) => place(...point)))} strokeWidth={5} />
                )}
              </g>
            );
          })
        }
      </Plot>
      <Group gap="xs" justify="center">
        {curves.map(({ well }, index) => (
          <Group key={well} gap={4} fz="xs">
            <Swatch pen={penOf(index)} />
            {well}
          </Group>
        ))}
      </Group>
      <ResultTableView table={table} />
    </>
  );
}

interface KineticsProps {
  runId: number;
  plate: Grid;
  channels: readonly string[];
  /** The channel of the run's analysis, which is shown first. */
  analysed: string | undefined;
}

const NO_CURVES: PlateCurves = { unit: '', curves: [], thinned: false, running: false };

/** A plate that was read several times: each well over its own times. */
export function Kinetics({ runId, plate, channels, analysed }: KineticsProps): ReactElement {
  const [picked, pick] = useState<string>();
  const channel = picked ?? channels.find((name) => name === analysed) ?? channels[0] ?? '';
  const [view, setView] = useState<Measure | 'curves' | 'own'>('curves');
  const [compared, setCompared] = useState<string[]>([]);
  const pictures = useRef<HTMLDivElement>(null);
  const { ref, width } = useElementSize<HTMLDivElement>();
  const { value, problem } = useFollowed(
    useCallback(() => api.analysis.curves({ id: runId, channel }), [runId, channel]),
  );
  const { curves, unit } = value ?? NO_CURVES;
  const drawn = useMemo(() => {
    if (view === 'curves' || view === 'own') return { path: smallCurves(plate, curves, view === 'own') };
    const values = new Map(curves.map((curve) => [curve.well, curve[view]]));
    return { heat: { values, unit: view === 'end' ? unit : slopeUnit(unit), missing: 'no value' } };
  }, [plate, curves, unit, view]);
  const toggle = (well: string): void =>
    setCompared((old) =>
      old.includes(well) ? old.filter((each) => each !== well) : [...old, well].slice(-MOST_COMPARED),
    );
  const enlarged = compared.flatMap((name) => curves.find(({ well }) => well === name) ?? []);
  return (
    <div className={classes.scroller} tabIndex={0} role="region" aria-label="Kinetics">
      <Notice kind="problem">{problem}</Notice>
      <Group gap="xs">
        {channels.length > 1 && (
          <Pick
            size="xs"
            aria-label="Channel"
            options={asOptions(channels)}
            value={channel}
            onChange={pick}
          />
        )}
        <Pick
          size="xs"
          mr="auto"
          aria-label="Shown in each well"
          options={VIEWS}
          value={view}
          onChange={setView}
        />
        {compared.length > 0 && (
          <Button variant="subtle" size="compact-xs" onClick={() => setCompared([])}>
            Compare none
          </Button>
        )}
        <SavePictureButton compact target={pictures} name={`Kinetics of run ${runId}`} runId={runId} />
      </Group>
      <div ref={pictures} className={classes.pair}>
        <PlateView
          label="Each well over time"
          plate={plate}
          heat={drawn.heat}
          marked={compared}
          maxHeight="max(240px, 100vh - 410px)"
          onPick={toggle}
        >
          <path d={drawn.path} className={classes.smallCurves} data-small-curves />
        </PlateView>
        <div ref={ref}>
          {enlarged.length > 0 && width > 0 ? (
            <Compared {...{ unit, width }} curves={enlarged} />
          ) : (
            <Hint>
              {view === 'curves' && value && curves.length > 0 && `${describeScale(value)} `}Click wells to
              enlarge and compare their curves.
            </Hint>
          )}
          {value?.thinned && (
            <Text size="xs" c="dimmed">
              The curves skip some readings. The slopes count them all.
            </Text>
          )}
        </div>
      </div>
    </div>
  );
}
