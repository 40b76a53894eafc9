import * as z from 'zod';
import type { Fault } from '../errors';
import type { ScreenName } from '../screens';
import { call, event, type AreaSpec } from './define';

export const themeSchema = z.enum(['system', 'light', 'dark']);

const pixels = z.number().min(0).max(20_000);

/** What the last session left unsafe. */
export interface UnsafeEnd {
  text: string;
  /** Whether it is on the open bench, so that Stop all reaches it. */
  isOpen: boolean;
}

export const appIpc = {
  calls: {
    setTheme: call(themeSchema).returns(),
    /** Saves a part of the window as a PNG. Resolves with the file, or undefined on Cancel. */
    savePicture: call(
      z.strictObject({
        name: z.string().max(300),
        /** The run that it shows. Left out: the open bench. */
        runId: z.number().int().optional(),
        x: pixels,
        y: pixels,
        width: pixels,
        height: pixels,
      }),
    ).returns<string | undefined>(),
    /** Lets the page use cameras, without sound, until the app quits. For when the user picks one. */
    allowCamera: call(z.void()).returns(),
    saveDiagnostics: call(z.void()).returns<string | undefined>(),
    /** Says that the page is awake, and whether Esc would now only close or leave something. */
    reportEscape: call(z.strictObject({ mayClose: z.boolean() })).returns(),
    checkLastEnd: call(z.void()).returns<UnsafeEnd | undefined>(),
    logError: call(z.string().max(20_000)).returns(),
  },
  events: {
    navigate: event<ScreenName>(),
    /** Answer with `reportEscape`, or main takes the page for hung and stops all. */
    escapePressed: event<undefined>(),
    /** Something failed that no call from the window was waiting for. */
    fault: event<Fault>(),
  },
} satisfies AreaSpec;
