import { isUtf8 } from 'node:buffer';
import * as z from 'zod';
import type { Imported } from '../../shared/imported';
import type { Grid } from '../../shared/plate/wells';
import { parseJson } from '../files/json-file';
import { decodeUserText, readUserBytes, SAVE_AS_UTF8 } from '../files/user-text';
import { readCsvFocusMap, readNpyFocusMap } from './focus-map';
import { isGridMap, readGridMap, startsWithRowLetters } from './grid-map';
import { LabelSheet } from './label-sheet';
import { readLabware } from './labware';
import { isLongMap, readLongMap } from './long-map';
import { isNpy } from './npy';
import { readPositions } from './positions';
import { badFile } from './refuse';
import { DELIMITERS, TableText } from './table';

export interface ImportOptions {
  /** The plate that a plate map is meant for. A well that is not on it is refused, with its line. */
  plate?: Grid;
}

/** Files that people pick by mistake, by their first bytes. */
const CONTAINERS = new Map([
  ['504b0304', 'is a workbook or an archive. Save the sheet as CSV, or the array with numpy.save.'],
  ['d0cf11e0', 'is an Excel workbook. Save the sheet as CSV.'],
]);

const PLATE_MAP_FORMS = [
  { recognises: isGridMap, read: readGridMap },
  { recognises: isLongMap, read: readLongMap },
];

/** With a comment or a code fence above it, JSON is still JSON, and gets that reader's message. */
const JSON_START = /^\s*(\{|\[\s*[[{\]]|\/[/*]|```json)/;
const CODE_PAGE_NOTE = `The file is not UTF-8 and is read as Western European text. If letters look wrong, ${SAVE_AS_UTF8}.`;

function importJson(text: string, source: string): Imported {
  const json = z.record(z.string(), z.unknown()).safeParse(parseJson(text, source)).data ?? {};
  if (typeof json.format === 'string' && json.format.startsWith('benchline-'))
    throw badFile(source, "is one of Benchline's own files. Open it instead of importing it.");
  const imported = readPositions(json, source) ?? readLabware(json, source);
  if (imported) return imported;
  throw badFile(
    source,
    'is neither Opentrons labware nor a Micro-Manager position list. Check that it is the right file.',
  );
}

function importTable(table: TableText, { plate }: ImportOptions): Imported {
  const heads = DELIMITERS.map((delimiter) => ({ delimiter, head: table.head(delimiter) }));
  for (const { recognises, read } of PLATE_MAP_FORMS) {
    const delimiter = heads.find(({ head }) => recognises(head))?.delimiter;
    if (!delimiter) continue;
    const sheet = new LabelSheet(table.source, plate);
    read(table.rows(delimiter), sheet);
    return sheet.finish();
  }
  if (heads.some(({ head }) => startsWithRowLetters(head))) {
    throw badFile(
      table.source,
      'has row letters, but no column numbers above them. Put 1, 2, 3 and so on in the line above row A, after a corner cell.',
    );
  }
  const focusMap = readCsvFocusMap(table);
  if (focusMap) return focusMap;
  throw badFile(
    table.source,
    'is neither a plate map nor a focus map. A plate map has column numbers above row letters, or a heading "Well" above well names. A focus map has only numbers.',
  );
}

/** Tells the kind from the content, never from the name. */
export function importBytes(bytes: Buffer, source: string, options: ImportOptions = {}): Imported {
  if (isNpy(bytes)) return readNpyFocusMap(bytes, source);
  const container = CONTAINERS.get(bytes.toString('hex', 0, 4));
  if (container) throw badFile(source, container);
  const text = decodeUserText(bytes, source);
  if (text.trim() === '') throw badFile(source, 'is empty.');
  if (text.includes('\0'))
    throw badFile(source, 'is neither text nor a .npy array. Check that it is the right file.');
  const guessed = !isUtf8(bytes) && !bytes.includes(0) ? [CODE_PAGE_NOTE] : [];
  const imported = JSON_START.test(text)
    ? importJson(text, source)
    : importTable(new TableText(text, source), options);
  return { ...imported, notes: [...guessed, ...imported.notes] };
}

export async function importFile(path: string, options?: ImportOptions): Promise<Imported> {
  return importBytes(await readUserBytes(path), path, options);
}
