import type { Plate } from './plate/plate';
import type { Labels, ListedPosition } from './scan/protocol';

interface WithNotes {
  /** What was assumed or left out, for the user to check. */
  notes: string[];
}

export interface ImportedLabware extends WithNotes {
  kind: 'labware';
  plate: Plate;
}

export interface ImportedPlateMap extends WithNotes {
  kind: 'plate-map';
  labels: Labels;
}

export interface ImportedPositions extends WithNotes {
  kind: 'positions';
  /** On the stage of the instrument that saved them. */
  positions: ListedPosition[];
}

export interface ImportedFocusMap extends WithNotes {
  kind: 'focus-map';
  /** Passes × frames. */
  offsetsUm: number[][];
}

/** What is read from another program's file, in the form that a protocol takes. */
export type Imported = ImportedLabware | ImportedPlateMap | ImportedPositions | ImportedFocusMap;

export const IMPORT_NAMES: Record<Imported['kind'], string> = {
  labware: 'a labware definition',
  'plate-map': 'a plate map',
  positions: 'a position list',
  'focus-map': 'a focus map',
};

export function countOf(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** One line that says what was read. */
export function describeImport(imported: Imported): string {
  switch (imported.kind) {
    case 'labware': {
      const { name, rows, columns, pitchMm } = imported.plate;
      return `${name}: ${rows} × ${columns} wells, ${pitchMm.join(' × ')} mm apart`;
    }
    case 'plate-map': {
      const { columns, wells } = imported.labels;
      return `Plate map of ${countOf(wells.length, 'well')}: ${columns.join(', ') || 'no labels'}`;
    }
    case 'positions':
      return `List of ${countOf(imported.positions.length, 'position')}`;
    case 'focus-map': {
      const { offsetsUm } = imported;
      const shape = `${countOf(offsetsUm.length, 'pass', 'passes')} × ${countOf(offsetsUm[0]?.length ?? 0, 'frame')}`;
      return `Focus map of ${shape}, in µm from the starting focus`;
    }
  }
}
