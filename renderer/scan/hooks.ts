import { useEffect, useMemo, useState } from 'react';
import { messageOf } from '../../shared/errors';
import { fitCalibration, type Calibration } from '../../shared/plate/calibration';
import type { Xy } from '../../shared/plate/xy';
import type { Protocol } from '../../shared/scan/protocol';
import { useBench } from '../bench-store';
import { useAxisStates } from '../components/jog/axis-states';
import { hasFocusHeights, hasOrigin, plateOf } from './edits';
import { replace, setProtocol, useScan } from './store';

/** A result, or why there is none. */
export type Outcome<T> = { value: T; problem?: undefined } | { value?: undefined; problem: string };

export function outcomeOf<T>(work: () => T): Outcome<T> {
  try {
    return { value: work() };
  } catch (error) {
    return { problem: messageOf(error) };
  }
}

/** Main's answer for this very argument. It is undefined while that is on its way, never an earlier one. */
export function useAnswer<Argument, T>(
  ask: (argument: Argument) => Promise<T>,
  argument: Argument | undefined,
): Outcome<T> | undefined {
  const [answer, setAnswer] = useState<{ argument: Argument; outcome: Outcome<T> }>();
  // A line that comes back, a change of limits, or a recording that keeps channels on changes the answer.
  const config = useBench((state) => state.bench?.config);
  const lines = useBench((state) => state.bench?.lines.map(({ status }) => status).join());
  const runs = useBench((state) =>
    state.bench?.activities.flatMap(({ kind, id }) => (kind === 'manual' ? [] : id)).join(),
  );
  useEffect(() => {
    if (argument === undefined) return;
    let wanted = true;
    const give = (outcome: Outcome<T>): void => void (wanted && setAnswer({ argument, outcome }));
    ask(argument).then(
      (value) => give({ value }),
      (error: unknown) => give({ problem: messageOf(error) }),
    );
    return () => void (wanted = false);
  }, [ask, argument, config, lines, runs]);
  return answer && answer.argument === argument ? answer.outcome : undefined;
}

export function useCalibration(protocol: Protocol): Outcome<Calibration> | undefined {
  const [plate, points] = [plateOf(protocol), protocol.calibration];
  return useMemo(
    () => (plate && points?.length ? outcomeOf(() => fitCalibration(plate, points)) : undefined),
    [plate, points],
  );
}

/** Where the stage is, while it says so and is homed. */
export function useStageMm(): Xy | undefined {
  const axes = useAxisStates().filter(({ quality, description }) => quality === 'live' && description?.homed);
  const [x, y] = ['x', 'y'].map((role) => axes.find((axis) => axis.role === role)?.position);
  return x === undefined || y === undefined ? undefined : [x, y];
}

export function useHasAxis(role: 'x' | 'y' | 'focus'): boolean {
  return useBench((state) => state.bench?.config.axes.some((axis) => axis.role === role) ?? false);
}

interface Recorded {
  /** It came with a preset or a file, or was recorded on another bench or for another sample. */
  inherited: boolean;
  /** Changes the protocol, and notes that this belongs to this bench and sample. With `text`, it says so and offers Undo. */
  record(change: Partial<Protocol>, text?: string): void;
}

/**
 * Whether the origin or focus was recorded for the bench and sample that are in use now.
 * The draft keeps a key of those for each, and a key that differs means a warning to check it.
 */
export function useRecorded(what: 'origin' | 'focus'): Recorded {
  const protocol = useScan((state) => state.protocol);
  const recordedFor = useScan((state) => state.recordedFor);
  const bench = useBench((state) => state.bench);
  const keyOf = (scan: Protocol): string => {
    const plate = plateOf(scan);
    // An area's origin is a corner of the field of view for a camera, and its centre for readings.
    const sample = plate ? [plate.pitchMm, plate.a1Mm] : scan.areaMm && scan.kind;
    // That corner moves when the camera is turned.
    const turn = what === 'origin' && scan.areaMm && scan.kind === 'imaging' && scan.direction;
    return JSON.stringify([bench?.config.name, bench?.simulated, sample, ...(turn ? [turn] : [])]);
  };
  return {
    inherited:
      (what === 'origin' ? hasOrigin(protocol) : hasFocusHeights(protocol)) &&
      recordedFor?.[what] !== keyOf(protocol),
    record(change, text) {
      const state = useScan.getState();
      const next = Object.assign({}, state.protocol, change);
      if (text) replace(text, { protocol: next });
      else setProtocol(next);
      useScan.setState({ recordedFor: { ...state.recordedFor, [what]: keyOf(next) } });
    },
  };
}
