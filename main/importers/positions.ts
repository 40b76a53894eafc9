import * as z from 'zod';
import type { ImportedPositions } from '../../shared/imported';
import { tidyMm } from '../../shared/plate/xy';
import type { ListedPosition } from '../../shared/scan/protocol';
import { parseForeign } from './foreign-json';
import { badFile, quote } from './refuse';
import { toName, uniqueLabels } from './to-name';

const MOST_POSITIONS = 100_000;

/** What both layouts say of a position. */
interface Entry {
  label: string;
  xyStage: string;
  zStage: string;
  devices: { name: string; um: number[] }[];
}

const text = z.string().default('');
const micrometres = z.number().min(-1e8).max(1e8);
const layout14 = z.object({
  VERSION: z.literal(3, 'only version 3 can be read; open the list in Micro-Manager and save it again'),
  POSITIONS: z.array(
    z
      .object({
        LABEL: text,
        DEFAULT_XY_STAGE: text,
        DEFAULT_Z_STAGE: text,
        DEVICES: z.array(z.object({ DEVICE: z.string(), AXES: z.number(), X: micrometres, Y: micrometres })),
      })
      .transform((position): Entry => ({
        label: position.LABEL,
        xyStage: position.DEFAULT_XY_STAGE,
        zStage: position.DEFAULT_Z_STAGE,
        // A single-axis device keeps its position under X, even a focus drive.
        devices: position.DEVICES.map(({ DEVICE, AXES, X, Y }) => ({
          name: DEVICE,
          um: [X, Y].slice(0, AXES),
        })),
      })),
  ),
});

const scalar = z.object({ scalar: z.string() }).default({ scalar: '' });
const device20 = z.object({ Device: scalar, Position_um: z.object({ array: z.array(micrometres) }) });
const position20 = z
  .object({
    Label: scalar,
    DefaultXYStage: scalar,
    DefaultZStage: scalar,
    DevicePositions: z.object({ array: z.array(device20) }),
  })
  .transform((position): Entry => ({
    label: position.Label.scalar,
    xyStage: position.DefaultXYStage.scalar,
    zStage: position.DefaultZStage.scalar,
    devices: position.DevicePositions.array.map(({ Device, Position_um }) => ({
      name: Device.scalar,
      um: Position_um.array,
    })),
  }));
const layout20 = z.object({
  major_version: z.literal(2, 'only version 2 can be read'),
  map: z.object({ StagePositions: z.object({ array: z.array(position20) }) }),
});

const toMm = (um: number): number => tidyMm(um / 1000);

function readEntries(json: Record<string, unknown>, source: string): Entry[] | undefined {
  const kind = 'a Micro-Manager position list';
  if (json.ID === 'Micro-Manager XY-position list')
    return parseForeign(layout14, json, source, kind).POSITIONS;
  if (json.format !== 'Micro-Manager Property Map') return undefined;
  return parseForeign(layout20, json, source, kind).map.StagePositions.array;
}

export function checkPositionCount(count: number, source: string): void {
  if (count <= MOST_POSITIONS) return;
  throw badFile(source, `holds ${count} positions; the limit is ${MOST_POSITIONS}. Split the list.`);
}

/** Undefined when the file is not Micro-Manager's. */
export function readPositions(json: Record<string, unknown>, source: string): ImportedPositions | undefined {
  const entries = readEntries(json, source);
  if (!entries) return undefined;
  if (entries.length === 0)
    throw badFile(source, 'holds no positions. Mark some in Micro-Manager and save again.');
  checkPositionCount(entries.length, source);
  const unused = new Set<string>();
  const unique = uniqueLabels();
  const positions = entries.map(({ label, xyStage, zStage, devices }, index): ListedPosition => {
    const name = unique(toName(label) || `Position ${index + 1}`);
    const stages = devices.filter(
      (device) => device.um.length === 2 && (!xyStage || device.name === xyStage),
    );
    const [xUm, yUm] = stages.length === 1 ? (stages[0]?.um ?? []) : [];
    if (xUm === undefined || yUm === undefined) {
      const stage = xyStage ? `its XY stage ${quote(xyStage)}` : 'exactly one XY stage';
      throw badFile(source, `gives ${quote(name)} no place for ${stage}. Mark it again in Micro-Manager.`);
    }
    const focus = devices.find((device) => device.um.length === 1 && device.name === zStage);
    for (const device of devices) if (device !== focus && device !== stages[0]) unused.add(device.name);
    const zUm = focus?.um[0];
    return { name, stageMm: [toMm(xUm), toMm(yUm)], ...(zUm !== undefined && { focusMm: toMm(zUm) }) };
  });
  const left = [...unused].slice(0, 5).map(quote).join(', ');
  const notes = left ? [`Left out, being neither the main XY stage nor the main focus drive: ${left}.`] : [];
  return { kind: 'positions', positions, notes };
}
