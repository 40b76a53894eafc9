import { create } from 'zustand';
import type { LiveState, LiveView } from '../../shared/bench/live-state';
import type { OutputValue } from '../../shared/bench/io-config';
import type { Span } from '../../shared/chart/reduce';
import { messageOf } from '../../shared/errors';
import { clamp } from '../../shared/numbers';
import { api } from '../api';

export const WINDOWS = [
  { label: '10 s', ms: 10_000 },
  { label: '1 min', ms: 60_000 },
  { label: '10 min', ms: 600_000 },
  { label: '1 h', ms: 3600_000 },
  { label: '6 h', ms: 6 * 3600_000 },
  { label: '24 h', ms: 24 * 3600_000 },
];

const SHORTEST_SPAN_MS = 200;
const LONGEST_SPAN_MS = 24 * 3600_000;

type Write = { pending: true } | { pending: false; problem: string };

interface LiveStore {
  state?: LiveState;
  /** When `state` came, on the page's own clock, so that it ages even if main stops answering. */
  stateAtMs: number;
  view?: LiveView;
  windowMs: number;
  /** Set while the chart is paused or zoomed. */
  held?: Span;
  columns: number;
  writes: ReadonlyMap<string, Write>;
}

export const useLive = create<LiveStore>(() => ({
  stateAtMs: 0,
  windowMs: 60_000,
  columns: 800,
  writes: new Map(),
}));

export async function refreshState(): Promise<void> {
  const state = await api.live.state();
  const { state: before, writes } = useLive.getState();
  useLive.setState({ state, stateAtMs: performance.now() });
  // A failed write is old news once the module has reported something new.
  for (const { name, value } of state.outputs) {
    const changed = value !== null && value !== before?.outputs.find((output) => output.name === name)?.value;
    if (changed && writes.get(name)?.pending === false) noteWrite(name);
  }
}

export async function refreshView(): Promise<void> {
  const { held, windowMs, columns } = useLive.getState();
  const view = await api.live.view({ shown: held ?? windowMs, columns });
  // Time goes back only when the bench was opened again, and then the held span is of a history that is gone.
  if (view.nowMs < (useLive.getState().view?.nowMs ?? 0)) follow();
  useLive.setState({ view });
}

/** For when the screen is left: on its return, an output must not show for a moment as it was then. */
export function forgetState(): void {
  useLive.setState({ state: undefined });
}

export function setColumns(columns: number): void {
  useLive.setState({ columns });
}

/** Follows the readings as they come. */
export function follow(windowMs = useLive.getState().windowMs): void {
  useLive.setState({ windowMs, held: undefined });
}

export function hold([fromMs, toMs]: Span): void {
  const { view } = useLive.getState();
  if (!view) return;
  const lengthMs = clamp(toMs - fromMs, SHORTEST_SPAN_MS, LONGEST_SPAN_MS);
  const endMs = Math.min((fromMs + toMs + lengthMs) / 2, view.nowMs);
  useLive.setState({ held: [endMs - lengthMs, endMs] });
}

/** Scales the span about its middle, and shifts it by a share of its length. */
export function moveSpan(scale: number, shift: number): void {
  const { held, view } = useLive.getState();
  const [fromMs, toMs] = held ?? view?.span ?? [0, 0];
  const middleMs = (fromMs + toMs) / 2 + shift * (toMs - fromMs);
  const halfMs = (scale * (toMs - fromMs)) / 2;
  hold([middleMs - halfMs, middleMs + halfMs]);
}

function noteWrite(name: string, write?: Write): void {
  const writes = new Map(useLive.getState().writes);
  if (write) writes.set(name, write);
  else writes.delete(name);
  useLive.setState({ writes });
}

export async function setOutput(name: string, value: OutputValue): Promise<void> {
  noteWrite(name, { pending: true });
  try {
    await api.live.setOutput({ name, value });
    await refreshState();
    noteWrite(name);
  } catch (error) {
    noteWrite(name, { pending: false, problem: messageOf(error) });
  }
}
