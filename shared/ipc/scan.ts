import * as z from 'zod';
import { nameSchema } from '../bench/fields';
import type { InputInfo, OutputState, Reading } from '../bench/io-state';
import type { RunChannel } from '../runs/records';
import { runTagsSchema } from '../runs/tags';
import { cameraSchema, type Camera } from '../scan/camera';
import { protocolSchema, type Protocol } from '../scan/protocol';
import type { ScanState } from '../scan/state';
import { draftSchema, type Draft } from '../wizard/draft';
import type { ScanPreview } from '../wizard/preview';
import { call, event, type AreaSpec } from './define';
import { scanStageIpc } from './scan-stage';

export const camerasSchema = z.array(cameraSchema).max(1000);
const home = z.boolean();

export interface ScanChannels {
  inputs: InputInfo[];
  outputs: OutputState[];
  /** Where the simulated plate's first well lies. */
  demoA1Mm?: [x: number, y: number];
  /** The simulated ELISA plate, which takes that one's place while its lamp is on. */
  demoElisa?: { lamp: string; a1Mm: [x: number, y: number] };
}

/** One fresh reading of some channels, as the modules are set and with their unused channels disabled. */
export interface ReadTimes {
  usualMs: number;
  narrowedMs: number;
  /** Which other channels would stay on, and what that costs. */
  keptOn?: string;
}

export interface ScanProgress {
  runId: number | undefined;
  state: ScanState;
  /** The read of the plate that `wells` belong to. */
  cycle: number;
  /** Each channel's mean over a well's sites; null when one of them failed. An event has only those that changed. */
  wells: Map<string, (number | null)[]>;
}

/** The scan that the wizard started last, running or not. */
export interface ScanRun extends ScanProgress {
  protocol: Protocol;
  preview: ScanPreview;
  channels: RunChannel[];
}

export const scanIpc = {
  calls: {
    ...scanStageIpc.calls,
    restore: call(z.void()).returns<{ draft?: Draft; cameras: Camera[] }>(),
    keepDraft: call(draftSchema).returns(),
    keepCameras: call(camerasSchema).returns(),

    /** These three resolve with undefined when their dialog is cancelled. */
    openProtocol: call(z.void()).returns<Protocol | undefined>(),
    saveProtocol: call(protocolSchema).returns<string | undefined>(),
    /** Without a protocol, the frames of the last scan. */
    exportFrames: call(
      z.strictObject({ form: z.enum(['csv', 'semicolons', 'tiles']), protocol: protocolSchema.optional() }),
    ).returns<string | undefined>(),

    channels: call(z.void()).returns<ScanChannels>(),
    read: call(nameSchema).returns<Reading & { unit: string }>(),
    readTimes: call(z.array(nameSchema).min(1).max(256)).returns<ReadTimes>(),
    /** Only the newest call is answered: an earlier one that is still at work is aborted. */
    preview: call(protocolSchema).returns<ScanPreview>(),

    start: call(z.strictObject({ protocol: protocolSchema, tags: runTagsSchema, home })).returns<ScanRun>(),
    resumeStored: call(z.strictObject({ runId: z.number().int(), home })).returns<ScanRun>(),
    current: call(z.void()).returns<ScanRun | undefined>(),
    pause: call(z.void()).returns(),
    resume: call(z.strictObject({ home })).returns(),
    abort: call(z.void()).returns(),
  },
  events: {
    ...scanStageIpc.events,
    progress: event<ScanProgress>(),
  },
} satisfies AreaSpec;
