import { resolvePlate, type Plate } from '../../shared/plate/plate';
import { isOnGrid, parseWell } from '../../shared/plate/wells';
import type { Xy } from '../../shared/plate/xy';
import type { Camera } from '../../shared/scan/camera';
import type { ImagingProtocol, ListedPosition, Protocol, WellProtocol } from '../../shared/scan/protocol';
import { STEPS, type Step } from '../../shared/wizard/draft';

// Changes to a protocol that touch several of its fields at once.

/** The fields that only one kind of protocol has. */
export type Acquisition =
  | Pick<WellProtocol, 'kind' | 'read' | 'samples' | 'lamp' | 'repeat' | 'narrowChannels' | 'analysis'>
  | Omit<ImagingProtocol, Exclude<keyof WellProtocol, 'kind'>>;

const AREA_SITES = { rows: 5, columns: 5 };
const NO_SAMPLE = {
  plate: undefined,
  wells: undefined,
  calibration: undefined,
  labels: undefined,
  positions: undefined,
  anchor: undefined,
  originMm: undefined,
  areaMm: undefined,
  sites: undefined,
  order: undefined,
  focus: undefined,
  focusMm: undefined,
};

/** An analysis goes with the plate map that it reads. */
function withoutSample(protocol: Protocol): Protocol {
  return { ...protocol, ...NO_SAMPLE, ...(protocol.kind === 'wells' && { analysis: undefined }) };
}

export function newProtocol(read: string[]): WellProtocol {
  return {
    format: 'benchline-protocol',
    version: 1,
    name: 'New scan',
    kind: 'wells',
    plate: 'slas-96',
    read,
    settleMs: 20,
  };
}

export function newImaging(camera: Camera): Acquisition {
  return { kind: 'imaging', mode: 'area', exposureUs: 10_000, magnification: 5, camera };
}

export function plateOf({ plate }: Protocol): Plate | undefined {
  return plate === undefined ? undefined : resolvePlate(plate);
}

export function hasOrigin({ calibration, originMm, anchor }: Protocol): boolean {
  return Boolean(calibration?.length) || originMm !== undefined || anchor !== undefined;
}

/** Frames cover the whole of an area, which leaves no wells to choose. */
export function stepsOf({ kind, areaMm }: Protocol): Step[] {
  return STEPS.filter((step) => step !== 'Wells' || kind !== 'imaging' || !areaMm);
}

/** What the user has yet to do, and where. The planner would say it too, but in the words of a protocol file. */
export function unfinished(protocol: Protocol): [text: string, step: Step] | undefined {
  if (!protocol.positions && !hasOrigin(protocol)) return ['The origin is not recorded yet.', 'Origin'];
  if (protocol.wells?.length === 0) return ['No well is chosen.', 'Wells'];
  if (protocol.kind === 'wells' && protocol.read.length === 0)
    return ['No channel is chosen.', 'Acquisition'];
  if (protocol.focus?.kind === 'map' && protocol.focus.offsetsUm.length === 0)
    return ['No focus map is loaded.', 'Focus'];
  return undefined;
}

/** Positions of the focus axis, which belong to one instrument and one sample. */
export function hasFocusHeights({ focus, focusMm }: Protocol): boolean {
  if (!focus) return focusMm !== undefined;
  return focus.kind === 'map' ? focus.startMm !== undefined : focus.points.length > 0;
}

/** Readings over an area need a grid of sites, and frames over an area must have none. */
function withFittingSites(protocol: Protocol): Protocol {
  if (!protocol.areaMm) return protocol;
  return { ...protocol, sites: protocol.kind === 'wells' ? (protocol.sites ?? AREA_SITES) : undefined };
}

/** Recorded wells are kept, since a poor fit is mended by choosing the right plate. */
export function withPlate(protocol: Protocol, plate: string | Plate): Protocol {
  const [before, grid] = [plateOf(protocol), resolvePlate(plate)];
  if (before?.rows === grid.rows && before.columns === grid.columns) return { ...protocol, plate };
  const calibration = protocol.calibration?.filter((point) => {
    const well = parseWell(point.well);
    return well && isOnGrid(grid, well);
  });
  return { ...withoutSample(protocol), plate, calibration };
}

export function withArea(protocol: Protocol, areaMm: Xy): Protocol {
  return withFittingSites({ ...(protocol.areaMm ? protocol : withoutSample(protocol)), areaMm });
}

export function withPositions(protocol: Protocol, positions: ListedPosition[]): Protocol {
  return { ...withoutSample(protocol), positions };
}

export function splitAcquisition(protocol: Protocol): [Acquisition, Omit<Protocol, 'kind'>] {
  if (protocol.kind === 'wells') {
    const { kind, read, samples, lamp, repeat, narrowChannels, analysis, ...common } = protocol;
    return [{ kind, read, samples, lamp, repeat, narrowChannels, analysis }, common];
  }
  const {
    kind,
    mode,
    exposureUs,
    magnification,
    speedMmPerS,
    overlap,
    direction,
    camera,
    trigger,
    ...common
  } = protocol;
  return [
    { kind, mode, exposureUs, magnification, speedMmPerS, overlap, direction, camera, trigger },
    common,
  ];
}

export function withAcquisition(protocol: Protocol, acquisition: Acquisition): Protocol {
  return withFittingSites({ ...splitAcquisition(protocol)[1], ...acquisition });
}
