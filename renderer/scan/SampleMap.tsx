import { memo, useMemo, type ReactElement, type ReactNode } from 'react';
import { stageToPlate, type Placement } from '../../shared/plate/calibration';
import type { Plate } from '../../shared/plate/plate';
import { allWells, parseWellRanges, wellName } from '../../shared/plate/wells';
import { add, scale, subtract, type Xy } from '../../shared/plate/xy';
import type { Protocol } from '../../shared/scan/protocol';
import { labelsByWell } from '../../shared/scan/sample';
import type { ScanPreview, Tile } from '../../shared/wizard/preview';
import { AreaView } from '../components/plate/AreaView';
import type { Heat } from '../components/plate/heat';
import classes from '../components/plate/plate.module.css';
import { PlateView, type PlateViewProps } from '../components/plate/PlateView';
import { rectangle } from '../components/plate/shapes';
import { plateOf } from './edits';
import { outcomeOf, useCalibration, useStageMm } from './hooks';
import { Hint, PICTURE_HEIGHT } from './parts';

export type Drawing = Pick<ScanPreview, 'pathMm' | 'sites' | 'tiles' | 'thinned'> & {
  imaging?: { fieldMm: Xy };
};

interface SampleMapProps {
  label: string;
  protocol: Protocol;
  preview?: Drawing;
  showPath?: boolean;
  heat?: Heat;
  framesDone?: number;
  stageMm?: Xy;
  maxHeight?: number | string;
  /** SVG to draw on top, in the stage's mm. */
  children?: ReactNode;
  /** For a plate. */
  input?: Pick<PlateViewProps, 'selected' | 'onSelect' | 'onPick' | 'marked'>;
}

const Tiles = memo(function Tiles({ tiles, done }: { tiles: readonly Tile[]; done: number }): ReactElement {
  const outline = (taken: boolean): string =>
    tiles
      .filter(({ doneAt }) => doneAt <= done === taken)
      .map(({ centreMm, sizeMm }) => rectangle(centreMm, sizeMm))
      .join('');
  return (
    <>
      <path d={outline(false)} className={classes.frames} />
      <path d={outline(true)} className={classes.frames} data-done />
    </>
  );
});

/** `stageToPlate` as an SVG transform. */
function stageTransform({ rotationDeg, mirrored, shiftMm }: Placement): string {
  return `scale(1 ${mirrored ? -1 : 1}) rotate(${-rotationDeg}) translate(${scale(shiftMm, -1).join(' ')})`;
}

/** Empty when the protocol's ranges make no sense; Review says why. */
export function chosenWells(plate: Plate, ranges: string[] | undefined): Set<string> {
  const wells = ranges ? outcomeOf(() => parseWellRanges(ranges, plate)).value : allWells(plate);
  return new Set(wells?.map(wellName));
}

function OnPlate({ plate, ...props }: SampleMapProps & { plate: Plate }): ReactElement {
  const { label, protocol, preview, showPath, heat, framesDone = 0, stageMm, maxHeight, input } = props;
  const fit = useCalibration(protocol)?.value;
  const labels = useMemo(() => outcomeOf(() => labelsByWell(protocol)).value, [protocol]);
  const selected = useMemo(() => chosenWells(plate, protocol.wells), [plate, protocol.wells]);
  const path = useMemo(
    () => (fit && showPath ? preview?.pathMm.map((point) => stageToPlate(fit, point)) : undefined),
    [fit, preview, showPath],
  );
  const describe = (well: string): string | undefined =>
    labels
      ?.get(well)
      ?.flatMap((value, index) => (value ? [`${protocol.labels?.columns[index]}: ${value}`] : []))
      .join(', ');
  return (
    <PlateView
      {...{ plate, label, heat, path, describe, selected, ...input }}
      positionMm={fit && stageMm && stageToPlate(fit, stageMm)}
      maxHeight={maxHeight ?? PICTURE_HEIGHT}
    >
      {fit && (
        <g transform={stageTransform(fit)}>
          {preview && <Tiles tiles={preview.tiles} done={framesDone} />}
          {props.children}
        </g>
      )}
    </PlateView>
  );
}

function OnStage(props: SampleMapProps): ReactElement {
  const { label, protocol, preview, showPath, heat, framesDone = 0, stageMm, maxHeight } = props;
  const { areaMm, originMm, positions, anchor } = protocol;
  const places = useMemo(() => {
    if (!positions) return preview?.sites ?? [];
    const saved = positions.find(({ name }) => name === anchor?.name);
    const shiftMm: Xy = anchor && saved ? subtract(anchor.stageMm, saved.stageMm) : [0, 0];
    return positions.map(({ name, stageMm: listedMm }) => ({ name, stageMm: add(listedMm, shiftMm) }));
  }, [positions, anchor, preview]);
  const includeMm = useMemo(
    () =>
      preview?.tiles.flatMap(({ centreMm, sizeMm }) =>
        [-0.5, 0.5].map((side) => add(centreMm, scale(sizeMm, side))),
      ),
    [preview],
  );
  // The stage's position is the middle of the field of view, and the origin puts that field's corner on the area's.
  const cornerMm = subtract(originMm ?? [0, 0], scale(preview?.imaging?.fieldMm ?? [0, 0], 0.5));
  return (
    <AreaView
      {...{ label, places, includeMm, heat }}
      area={areaMm && { cornerMm, sizeMm: areaMm }}
      path={showPath ? preview?.pathMm : undefined}
      positionMm={(originMm ?? positions) && stageMm}
      maxHeight={maxHeight ?? PICTURE_HEIGHT}
    >
      {preview && <Tiles tiles={preview.tiles} done={framesDone} />}
      {props.children}
    </AreaView>
  );
}

/** A protocol's sample, of whichever kind, with what is known of its scan drawn on it. */
export function SampleMap(props: SampleMapProps): ReactElement {
  const plate = plateOf(props.protocol);
  return (
    <>
      {plate ? <OnPlate {...props} plate={plate} /> : <OnStage {...props} />}
      {props.preview?.thinned && (
        <Hint>The scan is too dense to draw in full, so the picture leaves some of it out.</Hint>
      )}
    </>
  );
}

/** With the stage's position. That changes many times a second, and redraws only this. */
export function LiveSampleMap(props: SampleMapProps): ReactElement {
  return <SampleMap {...props} stageMm={useStageMm()} />;
}
