import { NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import { wellCentreMm, type Plate } from '../../../shared/plate/plate';
import { NameField } from '../../components/NameField';
import { NumberField } from '../../components/NumberField';
import { More, PairField, Row } from '../parts';

/** Nearly always a slip in a count or a spacing, which would send the stage past the plate. */
export function describeOverhang(plate: Plate): string | undefined {
  const [xMm, yMm] = wellCentreMm(plate, { row: plate.rows - 1, column: plate.columns - 1 });
  const [lengthMm, widthMm] = plate.footprintMm;
  if (xMm <= lengthMm && yMm <= widthMm) return undefined;
  return `The last ${xMm > lengthMm ? 'column' : 'row'} lies beyond the edge of the plate. Check the counts, the spacing and the plate's size.`;
}

export function CustomPlateFields({
  plate,
  onChange,
}: {
  plate: Plate;
  onChange(plate: Plate): void;
}): ReactElement {
  const change = (part: Partial<Plate>): void => onChange({ ...plate, ...part });
  const [widthMm] = plate.wellSizeMm;
  return (
    <More title="Dimensions" inUse={plate.name === 'Custom plate'}>
      <NameField label="Plate name" value={plate.name} onChange={(name) => change({ name })} />
      <PairField
        labels={['Rows', 'Columns']}
        rules={{ min: 1, max: 200, integer: true }}
        value={[plate.rows, plate.columns]}
        onChange={([rows, columns]) => change({ rows, columns })}
      />
      <PairField
        labels={['Column spacing', 'Row spacing']}
        unit="mm"
        value={plate.pitchMm}
        onChange={(pitchMm) => change({ pitchMm })}
      />
      <Row>
        <NativeSelect
          label="Well shape"
          value={plate.wellShape}
          data={[
            { value: 'round', label: 'Round' },
            { value: 'rectangular', label: 'Rectangular' },
          ]}
          onChange={() =>
            change({
              wellShape: plate.wellShape === 'round' ? 'rectangular' : 'round',
              wellSizeMm: [widthMm, widthMm],
            })
          }
        />
        {plate.wellShape === 'round' && (
          <NumberField
            label="Diameter"
            unit="mm"
            above={0}
            max={10_000}
            value={widthMm}
            onChange={(mm: number) => change({ wellSizeMm: [mm, mm] })}
          />
        )}
      </Row>
      {plate.wellShape === 'rectangular' && (
        <PairField
          labels={['Well width', 'Well height']}
          unit="mm"
          value={plate.wellSizeMm}
          onChange={(wellSizeMm) => change({ wellSizeMm })}
        />
      )}
      <PairField
        labels={['A1 centre from left', 'A1 centre from top']}
        unit="mm"
        value={plate.a1Mm}
        onChange={(a1Mm) => change({ a1Mm })}
      />
      <PairField
        labels={['Plate length', 'Plate width']}
        unit="mm"
        value={plate.footprintMm}
        onChange={(footprintMm) => change({ footprintMm })}
      />
    </More>
  );
}
