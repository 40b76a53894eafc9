import { create } from 'zustand';
import { shallow } from 'zustand/shallow';
import type { Renames } from '../../shared/bench/renames';
import { errorOf } from '../../shared/errors';
import type { ScanChannels, ScanProgress, ScanRun } from '../../shared/ipc/scan';
import { DEFAULT_CAMERAS, type Camera } from '../../shared/scan/camera';
import type { Protocol } from '../../shared/scan/protocol';
import { withRenames } from '../../shared/scan/renames';
import { hasEnded } from '../../shared/scan/state';
import type { Draft, Step } from '../../shared/wizard/draft';
import { api, events } from '../api';
import { useScreen } from '../navigation';
import { attempt, showDone, showError } from '../notices';
import { newProtocol, splitAcquisition, withAcquisition, type Acquisition } from './edits';

// The wizard's set-up, which main keeps over a restart, and the progress of the scan that is running.
// The steps change it through `edit`, or through `replace` where Undo is offered.

const KEEP_AFTER_MS = 200;

interface ScanStore extends Draft {
  loaded: boolean;
  cameras: Camera[];
  channels: ScanChannels;
  /** The settings of the kind of acquisition that is not in use, for when the user switches back. */
  spare?: Acquisition;
  /** What last replaced a large part of the set-up, and the set-up before it. */
  replaced?: { text: string; notes: string[]; before: Draft };
  /** The stored run that Review offers to go on with. */
  resumeId?: number;
  run?: ScanRun;
  /** A scan has been given a sample ID, so "Run again" has a field for the next one. */
  usesSampleIds?: boolean;
}

export const useScan = create<ScanStore>(() => ({
  loaded: false,
  step: 'Sample',
  protocol: newProtocol([]),
  cameras: [...DEFAULT_CAMERAS],
  channels: { inputs: [], outputs: [] },
}));

const { getState, setState } = useScan;
const draftOf = ({ step, protocol, recordedFor, spareFocus }: Draft): Draft => ({
  step,
  protocol,
  recordedFor,
  spareFocus,
});

export function goToStep(step: Step): void {
  // A number that shows an error holds its earlier value, and the scan would quietly run with that.
  const invalid = document.querySelector<HTMLElement>('[inputmode="decimal"][aria-invalid="true"]');
  invalid?.focus();
  // One in a section that is folded away cannot take the focus, and must not bar the way unseen.
  if (invalid !== document.activeElement) setState({ step, replaced: undefined });
}

/** An edited protocol is no longer the stored run's, so it starts a run of its own. */
export function setProtocol(protocol: Protocol): void {
  setState({ protocol, resumeId: undefined, replaced: undefined });
}

export function edit<Kind extends Protocol>(change: Partial<Kind>): void {
  setProtocol({ ...getState().protocol, ...change });
}

/** For a change that would be tedious to put right by hand: the screen says what happened and offers Undo. */
export function replace(text: string, change: Partial<Draft>, notes: string[] = []): void {
  setState((state) => ({
    ...change,
    resumeId: undefined,
    replaced: { text, notes, before: draftOf(state) },
  }));
}

/** Takes away something that was recorded, with Undo. */
export function remove(what: string, change: Partial<Protocol>): void {
  replace(`Removed ${what}.`, { protocol: Object.assign({}, getState().protocol, change) });
}

export function undoReplace(): void {
  setState(({ replaced }) => ({ ...replaced?.before, replaced: undefined, resumeId: undefined }));
}

export function setCameras(cameras: Camera[]): void {
  setState({ cameras });
  void attempt(api.scan.keepCameras(cameras));
}

export function firstChannel(): string[] {
  return getState()
    .channels.inputs.slice(0, 1)
    .map(({ name }) => name);
}

export async function refreshChannels(): Promise<void> {
  const channels = await attempt(api.scan.channels());
  if (!channels) return;
  setState({ channels });
  // A set-up that was begun before the bench had any channel takes the first one that is named.
  const { protocol } = getState();
  if (protocol.kind === 'wells' && protocol.read.length === 0 && channels.inputs.length > 0)
    setState({ protocol: { ...protocol, read: firstChannel() } });
}

export function isRunning(run: ScanRun | undefined): boolean {
  return run !== undefined && !hasEnded(run.state.phase);
}

function keepDraftOnChange(): void {
  let timer: number | undefined;
  const keep = (): void => {
    if (timer === undefined) return;
    window.clearTimeout(timer);
    timer = undefined;
    void attempt(api.scan.keepDraft(draftOf(getState())), 'The scan set-up could not be kept');
  };
  window.addEventListener('pagehide', keep);
  useScan.subscribe((now, before) => {
    if (!shallow(draftOf(now), draftOf(before))) timer ??= window.setTimeout(keep, KEEP_AFTER_MS);
  });
}

/** A scan that stops by itself must not go unnoticed by a user who is looking elsewhere. */
function announce({ protocol, state: { phase, fault } }: ScanRun): void {
  if (useScreen.getState() === 'scan' && getState().step === 'Run') return;
  if (phase === 'completed') showDone(`The scan "${protocol.name}" is complete.`);
  if (fault && (phase === 'paused' || phase === 'failed'))
    showError(errorOf(fault), `The scan "${protocol.name}" has ${phase}`);
}

function takeProgress(progress: ScanProgress): void {
  const before = getState().run;
  if (!before || before.runId !== progress.runId) return;
  const wells = new Map([...(progress.cycle === before.cycle ? before.wells : []), ...progress.wells]);
  const run = { ...before, ...progress, wells };
  setState({ run });
  if (run.state.phase !== before.state.phase) announce(run);
}

function takeRenames(renames: Renames): void {
  const renamed = <T extends { protocol: Protocol }>(holder: T): T => ({
    ...holder,
    protocol: withRenames(holder.protocol, renames),
  });
  setState(({ protocol, spare, replaced, run }) => ({
    protocol: withRenames(protocol, renames),
    spare: spare && splitAcquisition(withRenames(withAcquisition(protocol, spare), renames))[0],
    replaced: replaced && { ...replaced, before: renamed(replaced.before) },
    run: run && renamed(run),
  }));
}

async function load(): Promise<void> {
  events.scan.progress(takeProgress);
  const [kept] = await Promise.all([attempt(api.scan.restore()), refreshChannels()]);
  const run = await attempt(api.scan.current());
  const draft = kept?.draft ?? { ...draftOf(getState()), protocol: newProtocol(firstChannel()) };
  const keptStep = draft.step === 'Run' && !run ? 'Review' : draft.step;
  const step = isRunning(run) ? 'Run' : keptStep;
  setState({ ...draft, ...(kept && { cameras: kept.cameras }), run, step, loaded: true });
  keepDraftOnChange();
  events.bench.renamed(takeRenames);
}

let loading: Promise<void> | undefined;

/** Fetches the kept set-up and the running scan, once for each load of the window. */
export function loadScan(): Promise<void> {
  return (loading ??= load());
}
