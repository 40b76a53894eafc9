import { isUtf8 } from 'node:buffer';
import { basename } from 'node:path';
import * as z from 'zod';
import { hasCode, toFault } from '../../shared/errors';
import type { ImportPreview } from '../../shared/import-choices';
import { IMPORT_NAMES, type Imported } from '../../shared/imported';
import { parseJson } from '../files/json-file';
import { decodeUserText, readUserBytes, SAVE_AS_UTF8 } from '../files/user-text';
import { Choices } from './choices';
import { readNpyFocusMap } from './focus-map';
import { importTable, type ImportOptions } from './import-table';
import { readLabware } from './labware';
import { isNpy } from './npy';
import { readPositions } from './positions';
import { badFile } from './refuse';
import { TableText } from './table';
import { isZip, readWorkbook } from './workbook';

export type { ImportOptions };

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

function textOf(bytes: Buffer, source: string): string {
  if (bytes.toString('hex', 0, 4) === 'd0cf11e0')
    throw badFile(
      source,
      'is an old or password-protected Excel workbook. Save the sheet as CSV, or as .xlsx without a password.',
    );
  const text = decodeUserText(bytes, source);
  if (text.trim() === '') throw badFile(source, 'is empty.');
  if (text.includes('\0'))
    throw badFile(source, 'is neither text nor a .npy array. Check that it is the right file.');
  return text;
}

/** Tells the kind from the content, never from the name. A workbook needs `importFile`. */
export function importBytes(
  bytes: Buffer,
  source: string,
  options: ImportOptions = {},
  choices = new Choices(source, options.answers),
): Imported {
  if (isNpy(bytes)) return readNpyFocusMap(bytes, source);
  const text = textOf(bytes, source);
  const guessed = !isUtf8(bytes) && !bytes.includes(0) ? [CODE_PAGE_NOTE] : [];
  const imported = JSON_START.test(text)
    ? importJson(text, source)
    : importTable(new TableText(text, source), choices, options);
  return { ...imported, notes: [...guessed, ...imported.notes] };
}

/** A CSV file, or a sheet of a workbook. */
export async function readTableFile(path: string, choices: Choices): Promise<TableText> {
  const bytes = await readUserBytes(path);
  return isZip(bytes) ? readWorkbook(bytes, path, choices) : new TableText(textOf(bytes, path), path);
}

/** Numbers that are meant as a plate map must never end up moving the focus, nor the other way round. */
function checkKind({ kind }: Imported, source: string, { wanted }: ImportOptions): void {
  if (wanted === undefined || wanted === kind || (wanted === 'sample' && kind !== 'focus-map')) return;
  const step = kind === 'focus-map' ? 'Load it in the Focus step' : 'Import it in the Sample step';
  throw badFile(source, `is ${IMPORT_NAMES[kind]}. ${step}.`);
}

async function read(
  path: string,
  source: string,
  options: ImportOptions,
  choices: Choices,
): Promise<Imported> {
  const bytes = options.pasted === undefined ? await readUserBytes(path) : Buffer.from(options.pasted);
  const imported = isZip(bytes)
    ? importTable(await readWorkbook(bytes, source, choices), choices, options)
    : importBytes(bytes, source, options, choices);
  checkKind(imported, source, options);
  return imported;
}

export function importFile(path: string, options: ImportOptions = {}): Promise<Imported> {
  return read(path, path, options, new Choices(path, options.answers, options.flagFor));
}

/** As `importFile`, but a refusal comes with the choices that might mend it. */
export async function previewImport(path: string, options: ImportOptions = {}): Promise<ImportPreview> {
  const source = options.pasted === undefined ? basename(path) : 'The pasted text';
  const choices = new Choices(source, options.answers);
  const { questions } = choices;
  try {
    return { source, questions, imported: await read(path, source, options, choices) };
  } catch (error) {
    if (!hasCode(error, 'invalid-file')) throw error;
    return {
      source,
      questions,
      ...(choices.asking ? { asking: choices.asking } : { fault: toFault(error) }),
    };
  }
}
