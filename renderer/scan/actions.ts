import { BenchlineError, hasCode } from '../../shared/errors';
import { describeImport, IMPORT_NAMES, type Imported } from '../../shared/imported';
import type { ScanRun } from '../../shared/ipc/scan';
import type { Place } from '../../shared/ipc/scan-stage';
import type { Protocol } from '../../shared/scan/protocol';
import { api } from '../api';
import { confirmHoming } from '../components/confirm';
import { useTags } from '../runs/TagFields';
import { newProtocol, plateOf, withPlate, withPositions } from './edits';
import { firstChannel, replace, useScan } from './store';

// What the wizard's buttons do through main. Each may reject: callers wrap them in `attempt`.

export function startAfresh(): void {
  replace('Started a new set-up.', {
    protocol: newProtocol(firstChannel()),
    recordedFor: undefined,
    spareFocus: undefined,
    step: 'Sample',
  });
}

export function takeProtocol(protocol: Protocol, step: 'Sample' | 'Review' = 'Sample'): void {
  // Throws for a plate that is not in the table, which no step could draw.
  plateOf(protocol);
  replace(`Loaded "${protocol.name}".`, { protocol, recordedFor: undefined, spareFocus: undefined, step });
}

export async function openProtocol(): Promise<void> {
  const protocol = await api.scan.openProtocol();
  if (protocol) takeProtocol(protocol, 'Review');
}

export function saveProtocol(): Promise<string | undefined> {
  return api.scan.saveProtocol(useScan.getState().protocol);
}

function withImport(protocol: Protocol, imported: Imported): Protocol {
  switch (imported.kind) {
    case 'labware':
      return withPlate(protocol, imported.plate);
    case 'positions':
      return withPositions(protocol, imported.positions);
    case 'focus-map':
      return { ...protocol, focus: { kind: 'map', offsetsUm: imported.offsetsUm } };
    case 'plate-map':
      if (protocol.plate) return { ...protocol, labels: imported.labels };
      throw new BenchlineError(
        'invalid-input',
        'A plate map needs a plate. Choose the plate, then import its map.',
      );
  }
}

/** A table of bare numbers meant as a plate map must never end up moving the focus, nor the other way round. */
export async function importInto(step: 'Sample' | 'Focus'): Promise<void> {
  const focusMap = step === 'Focus';
  const imported = await api.scan.importFile({ focusMap, plate: plateOf(useScan.getState().protocol) });
  if (!imported) return;
  if (focusMap !== (imported.kind === 'focus-map')) {
    const remedy = focusMap
      ? 'Import it in the Sample step.'
      : 'Load it in the Focus step. If it is meant as a plate map, add column numbers above it and row letters beside it.';
    throw new BenchlineError('invalid-file', `That file reads as ${IMPORT_NAMES[imported.kind]}. ${remedy}`);
  }
  const protocol = withImport(useScan.getState().protocol, imported);
  replace(`${describeImport(imported)}.`, { protocol }, imported.notes);
}

/** Homing sweeps the whole travel, so it happens only when it is needed and the user agrees. */
export async function homingIfAgreed<T>(work: (home: boolean) => Promise<T>): Promise<T | undefined> {
  try {
    return await work(false);
  } catch (error) {
    if (!hasCode(error, 'not-homed')) throw error;
    const agreed = await confirmHoming('Home the stage first?', 'Home and go on');
    return agreed ? work(true) : undefined;
  }
}

export function goTo({ stageMm, focusMm }: Place): Promise<void> {
  return homingIfAgreed((home) => api.scan.goTo({ stageMm, focusMm, home }));
}

async function follow(begin: (home: boolean) => Promise<ScanRun>): Promise<void> {
  const run = await homingIfAgreed(begin);
  if (run) useScan.setState({ run, step: 'Run', resumeId: undefined, replaced: undefined });
}

export function startScan(protocol: Protocol): Promise<void> {
  return follow((home) => api.scan.start({ protocol, tags: useTags.getState(), home }));
}

export function resumeStored(runId: number): Promise<void> {
  return follow((home) => api.scan.resumeStored({ runId, home }));
}

export function resumeScan(): Promise<void> {
  return homingIfAgreed((home) => api.scan.resume({ home }));
}
