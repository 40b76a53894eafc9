import { memo, type ReactNode } from 'react';
import type { Xy } from '../../../shared/plate/xy';
import { heatRgb, scaledRange, shortNumber, type Heat, type HeatScale, type Rgb } from './heat';
import classes from './plate.module.css';
import { cross, ellipse, polyline } from './shapes';

/** A well or a position: its outline as path data. */
export interface Spot {
  name: string;
  centreMm: Xy;
  outline: string;
}

export const outlines = (spots: readonly Spot[]): string => spots.map((spot) => spot.outline).join('');

/** What a well is filled with, and what is written in it. */
export interface Face {
  rgb: Rgb;
  text: string;
}

export function heatFaces(heat: Heat, scale: HeatScale): Map<string, Face> {
  const range = scaledRange(heat, scale);
  const faces = new Map<string, Face>();
  for (const [name, value] of heat.values) {
    if (value !== null)
      faces.set(name, { rgb: heatRgb(value, range ?? [1, 1], scale.log), text: shortNumber(value) });
  }
  return faces;
}

export const FillLayer = memo(function FillLayer(props: {
  spots: readonly Spot[];
  faces: ReadonlyMap<string, Face>;
  /** Those that are null get a cross. */
  values?: Heat['values'];
  sizeMm: number;
}): ReactNode {
  const { spots, faces, values, sizeMm } = props;
  const byColour = new Map<string, string>();
  const missing = spots.filter(({ name }) => values?.get(name) === null);
  for (const { name, outline } of spots) {
    const face = faces.get(name);
    if (!face) continue;
    const colour = `rgb(${face.rgb.join()})`;
    byColour.set(colour, (byColour.get(colour) ?? '') + outline);
  }
  return (
    <g>
      {[...byColour].map(([colour, d]) => (
        <path key={colour} d={d} fill={colour} className={classes.heat} />
      ))}
      <path d={outlines(missing)} className={classes.empty} />
      <path
        d={missing.map((spot) => cross(spot.centreMm, sizeMm * 0.55)).join('')}
        className={classes.missing}
      />
    </g>
  );
});

const FONT_PX = { least: 8, most: 14 };
/** Of a digit, in font sizes. */
const LETTER_WIDTH = 0.56;
/** With some air, where the font can still shrink, so that a number does not touch its well's rim. */
const ROOMY_LETTER_WIDTH = 0.62;
const LEAST_LETTERS = 3;

const inkOn = ([red, green, blue]: Rgb): string =>
  0.3 * red + 0.59 * green + 0.11 * blue > 118 ? '#000' : '#fff';

/** Numbered names differ at their end, and others at their start. */
function cutTo(text: string, most: number): string {
  if (text.length <= most) return text;
  return /\d$/.test(text) ? `…${text.slice(1 - most)}` : `${text.slice(0, most - 1)}…`;
}

/** Text where it can be read. A number is never cut short, so it is left out if it does not fit. */
export const TextLayer = memo(function TextLayer(props: {
  spots: readonly Spot[];
  faces: ReadonlyMap<string, Face>;
  widthMm: number;
  pxPerMm: number;
}): ReactNode {
  const { spots, faces, widthMm, pxPerMm } = props;
  const widthPx = widthMm * pxPerMm;
  const most = Math.floor(widthPx / (LETTER_WIDTH * FONT_PX.least));
  if (most < LEAST_LETTERS) return null;
  const written = spots.flatMap(({ name, centreMm }) => {
    const face = faces.get(name);
    if (!face || (face.text.length > most && /^[-+.,\d]/.test(face.text))) return [];
    const text = cutTo(face.text, most);
    return [{ name, centreMm, text, ink: inkOn(face.rgb) }];
  });
  const usualPx = Math.min(FONT_PX.most, widthPx / (4.6 * LETTER_WIDTH));
  const fontPx = ({ length }: string): number =>
    Math.max(FONT_PX.least, Math.min(usualPx, widthPx / (length * ROOMY_LETTER_WIDTH)));
  return (
    <g className={classes.written} aria-hidden>
      {written.map(({ name, centreMm: [x, y], text, ink }) => (
        <text key={name} data-well={name} x={x} y={y} fill={ink} fontSize={fontPx(text) / pxPerMm}>
          {text}
        </text>
      ))}
    </g>
  );
});

/** The way that the stage goes, from a dot to an arrowhead. `unitMm` is a hundredth of the picture's size. */
export const PathLayer = memo(function PathLayer(props: { path: readonly Xy[]; unitMm: number }): ReactNode {
  const { path, unitMm } = props;
  const [first, before, last] = [path[0], path.at(-2), path.at(-1)];
  if (!first || !last) return null;
  const turnDeg = before && (Math.atan2(last[1] - before[1], last[0] - before[0]) * 180) / Math.PI;
  return (
    <g>
      <path d={polyline(path)} className={classes.path} />
      <path d={ellipse(first, [1.8 * unitMm, 1.8 * unitMm])} className={classes.pathEnd} />
      {turnDeg !== undefined && (
        <path
          d="M1 0L-1 1V-1z"
          transform={`translate(${last.join()}) rotate(${turnDeg}) scale(${unitMm})`}
          className={classes.pathEnd}
        />
      )}
    </g>
  );
});

/** Where the stage is now. */
export function Crosshair({ atMm, unitMm }: { atMm: Xy; unitMm: number }): ReactNode {
  const d = `${ellipse([0, 0], [2.6, 2.6])}M-2.6 0h1.9m1.4 0h1.9M0 -2.6v1.9m0 1.4v1.9`;
  return (
    <g transform={`translate(${atMm.join()}) scale(${unitMm})`}>
      <path d={d} className={classes.halo} />
      <path d={d} className={classes.crosshair} />
    </g>
  );
}
