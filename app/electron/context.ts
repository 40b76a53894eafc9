import type { Rectangle } from 'electron';
import { join } from 'node:path';
import type { Workbench } from '../../main/bench/workbench';
import type { Emitter } from '../../main/emitter';
import type { RunStore } from '../../main/runs/store';
import type { Area, EventName, Handlers, Payload } from '../../shared/ipc/map';
import type { Dialogs } from './dialogs';
import type { LastEnd } from './last-end';
import type { Settings } from './settings';

/** The worker that reads users' files off the main thread, as built from reader-thread.ts. */
export const READER_THREAD = join(__dirname, 'reader-thread.cjs');

export type WindowLoss = 'reloaded' | 'hung' | 'crashed' | 'blurred';

/** What the handlers of every area are given. */
export interface AppContext {
  dataDir: string;
  workbench: Workbench;
  /** Opens on first use, and throws if it cannot: a store from a newer release must not keep the app from starting. */
  readonly store: RunStore;
  /** Calls back when the store has opened. */
  onStore(listener: (store: RunStore) => void): void;
  dialogs: Dialogs;
  settings: Settings;
  lastEnd: LastEnd;
  /** Dropped while there is no page, so a screen asks for the present state when it loads. */
  send<A extends Area, Name extends EventName<A>>(area: A, name: Name, payload: Payload<A, Name>): void;
  /** A part of the page, in its own pixels, as a PNG. */
  capture(area: Rectangle): Promise<Buffer>;
  /** Logs and shows a failure that no call is waiting for. */
  reportError(error: unknown): void;
  /** The window can no longer be trusted to end what it started, such as a jog. */
  windowLost: Emitter<WindowLoss>;
}

/** Called once, before the window opens. */
export type AreaHandlers<A extends Area> = (context: AppContext) => Handlers<A>;
