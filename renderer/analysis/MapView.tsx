import { Group, Text } from '@mantine/core';
import { useMemo, useState, type ReactElement } from 'react';
import { changesBetween, LabelIndex } from '../../shared/analysis/labels';
import { headingsOf } from '../../shared/analysis/marking';
import type { PlateSetup } from '../../shared/analysis/plate-state';
import type { Rgb } from '../components/plate/heat';
import type { Face } from '../components/plate/layers';
import { PlateView, type PlateViewProps } from '../components/plate/PlateView';
import { PICTURE_HEIGHT } from '../scan/parts';
import classes from './analysis.module.css';
import { asOptions, Pick } from './Pick';

/** In the wizard, less the key above the plate. */
export const MAP_HEIGHT = `calc(${PICTURE_HEIGHT} - 34px)`;

/** Paul Tol's light colours: colour-blind eyes tell them apart, and black text shows on each. */
const COLOURS: Rgb[] = [
  [238, 221, 136],
  [153, 221, 255],
  [238, 136, 102],
  [68, 187, 153],
  [255, 170, 187],
  [187, 204, 51],
  [119, 170, 221],
  [170, 170, 0],
];
const GREY: Rgb = [221, 221, 221];
const USUAL_COLOURS = new Map(
  ['standard', 'sample', 'positive', 'negative'].map((role, at) => [role, COLOURS[at] ?? GREY]),
).set('blank', GREY);

/** "Sample 12" is S12 and "Positive control" is Pos, so that what tells wells apart has room. */
function shortened(text: string): string {
  const [, initial, number] = /^(\p{L})\p{L}{3,}[ _-]?(\d+)$/u.exec(text) ?? [];
  return number ? `${initial}${number}` : text.replace(/^(pos|neg)[ia]tive control$/i, '$1');
}

function coloursOf(values: readonly string[]): Map<string, Rgb> {
  const distinct = [...new Set(values)].filter(Boolean);
  const usual = distinct.every((value) => USUAL_COLOURS.has(value.toLowerCase()));
  return new Map(
    distinct.map((value, nth) => [
      value,
      (usual ? USUAL_COLOURS.get(value.toLowerCase()) : COLOURS[nth % COLOURS.length]) ?? GREY,
    ]),
  );
}

/** A plate map, drawn on its plate. Wells with the same label have the same colour. */
export function MapView({ labels, analysis, ...view }: PlateSetup & PlateViewProps): ReactElement {
  const index = useMemo(() => new LabelIndex(labels), [labels]);
  const { columns } = index;
  const [picked, pick] = useState('');
  const [seen, see] = useState(labels);
  if (seen !== labels) {
    // A change under one heading is shown under that heading, so that it never goes unseen.
    const [only = '', ...others] = new Set(changesBetween(seen, labels).map((change) => change.column));
    see(labels);
    if (only) pick(others.length === 0 ? only : '');
  }
  const { type, name, concentration } = headingsOf({ labels, analysis });
  const hasRoles = columns.includes(type) && columns.length > 1;
  const column = columns.includes(picked) ? picked : hasRoles ? '' : (columns[0] ?? '');
  const { faces, colours } = useMemo(() => {
    const colours = coloursOf(index.wells.map((well) => index.get(well, column || type)));
    const faces = new Map<string, Face>();
    for (const well of index.wells) {
      const text = (column ? [column] : [concentration, name, ...index.columns])
        .map((each) => index.get(well, each))
        .find(Boolean);
      const rounded = text?.replace(/^\d+\.\d{3,}$/, (digits) =>
        column || Number(digits) >= 1000 ? digits : String(Number(Number(digits).toPrecision(3))),
      );
      if (rounded)
        faces.set(well, {
          rgb: colours.get(index.get(well, column || type)) ?? [255, 255, 255],
          text: shortened(rounded),
        });
    }
    return { faces, colours };
  }, [index, column, type, name, concentration]);
  return (
    <div>
      <Group gap="sm" mih={30} mb={4} wrap="nowrap" style={{ overflow: 'hidden' }}>
        {columns.length > 1 && (
          <Pick
            size="xs"
            flex="none"
            maw={200}
            aria-label="Label shown"
            options={[...(hasRoles ? [['', 'Overview'] as const] : []), ...asOptions(columns)]}
            value={column}
            onChange={pick}
          />
        )}
        {colours.size <= COLOURS.length &&
          [...colours].map(([value, rgb]) => (
            <Group key={value} gap={4} wrap="nowrap" miw={0}>
              <span className={classes.key} style={{ background: `rgb(${rgb.join()})` }} />
              <Text size="xs" truncate>
                {value}
              </Text>
            </Group>
          ))}
      </Group>
      <PlateView {...view} faces={faces} describe={(well) => index.describe(well)} />
    </div>
  );
}
