import type { SimulatedIo } from './io';
import { refuse, whole } from './words';

export const PATH_SETTINGS = ['centripaccel', 'tanaccel', 'maxspeed'] as const;
export type PathSettings = Record<(typeof PATH_SETTINGS)[number], number>;

export type StreamAction =
  /** One value for each of the stream's axes; undefined for one that stays put. */
  | { kind: 'line'; relative: boolean; values: (number | undefined)[] }
  | { kind: 'wait'; durationMs: number }
  | { kind: 'wait-io'; holds: () => boolean }
  | { kind: 'output'; change: () => void }
  | { kind: 'set'; name: keyof PathSettings; value: number }
  | { kind: 'call'; buffer: number };

export interface ActionContext {
  axisCount: number;
  firmware: number;
  io: SimulatedIo;
}

function line(indices: number[], [mode, ...words]: string[], axisCount: number): StreamAction {
  if (mode !== 'abs' && mode !== 'rel') refuse('BADCOMMAND');
  if (words.length !== indices.length || indices.some((index) => index >= axisCount)) refuse('BADDATA');
  const values = Array.from({ length: axisCount }, (_, index) =>
    indices.includes(index) ? whole(words[indices.indexOf(index)]) : undefined,
  );
  return { kind: 'line', relative: mode === 'rel', values };
}

export function readAction(
  [verb, ...words]: string[],
  { axisCount, firmware, io }: ActionContext,
): StreamAction {
  switch (verb) {
    case 'line':
      return line([...Array(axisCount).keys()], words, axisCount);
    case 'on': {
      const letters = words.slice(0, words.indexOf('line'));
      if (firmware < 711 || !words.includes('line') || letters.some((letter) => !/^[a-i]$/.test(letter)))
        refuse('BADCOMMAND');
      const indices = letters.map((letter) => 'abcdefghi'.indexOf(letter));
      return line(indices, words.slice(letters.length + 1), axisCount);
    }
    case 'wait':
      return words[0] === 'io'
        ? { kind: 'wait-io', holds: io.acceptCondition(words.slice(1)) }
        : { kind: 'wait', durationMs: whole(words[0], 0) };
    case 'io':
      return { kind: 'output', change: io.acceptChange(words) };
    case 'set': {
      const name = PATH_SETTINGS.find((each) => each === words[0]) ?? refuse('BADCOMMAND');
      return { kind: 'set', name, value: whole(words[1], 1) };
    }
    case 'call':
      return { kind: 'call', buffer: whole(words[0], 1) };
    default:
      return refuse('BADCOMMAND');
  }
}
