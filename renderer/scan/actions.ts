import { hasCode } from '../../shared/errors';
import { describeImport, type Imported } from '../../shared/imported';
import type { ScanRun } from '../../shared/ipc/scan';
import type { Place } from '../../shared/ipc/scan-stage';
import type { Protocol } from '../../shared/scan/protocol';
import { importChecked } from '../analysis/ImportDialog';
import { api } from '../api';
import { confirmHoming } from '../components/confirm';
import { setSampleId, tagsFor } from '../runs/TagFields';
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
      return { ...protocol, labels: imported.labels };
  }
}

/** With Undo, and a note if the plate map could not be kept. */
export function changeSample(text: string, protocol: Protocol): void {
  const losesMap = useScan.getState().protocol.labels && !protocol.labels;
  replace(text, { protocol }, losesMap ? ['The plate map was for the other plate, and is removed.'] : []);
}

/** `frames` is how many values a pass of a focus map needs. */
export async function importInto(step: 'Sample' | 'Focus', frames?: number): Promise<void> {
  const { protocol: before } = useScan.getState();
  const wanted = step === 'Focus' ? 'focus-map' : 'sample';
  const imported = await importChecked({ wanted, plate: plateOf(before), frames }, before.labels);
  if (imported)
    changeSample(`${describeImport(imported)}.`, withImport(useScan.getState().protocol, imported));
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
  return follow(async (home) => {
    const tags = tagsFor('scan');
    const run = await api.scan.start({ protocol, tags, home });
    // The next scan is most likely of another sample, and no ID is better than a wrong one.
    setSampleId('scan', '');
    if (tags.sampleId) useScan.setState({ usesSampleIds: true });
    return run;
  });
}

export function resumeStored(runId: number): Promise<void> {
  return follow((home) => api.scan.resumeStored({ runId, home }));
}

export function resumeScan(): Promise<void> {
  return homingIfAgreed((home) => api.scan.resume({ home }));
}
