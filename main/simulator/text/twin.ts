import { VALUE_MARK, type TextInput, type TextOutput, type TextProfile } from '../../../shared/profiles/text';
import { wave } from '../demo-signals';
import type { SimulatedWire } from '../wire';
import { SimulatedTextInstrument } from './instrument';

const WAVE_PERIOD_MS = 7000;
const STREAM_PERIOD_MS = 100;

type Part = Pick<TextInput, 'number' | 'field' | 'replyUnit'> & { text: string };

/** A line that has each part where its channel looks for it. */
function lineOf(parts: readonly Part[]): string {
  const written = ({ field, text, replyUnit }: Part): string =>
    `${field ? `${field}:` : ''}${text}${replyUnit ? ` ${replyUnit}` : ''}`;
  const counted = parts.filter(({ field }) => !field);
  const places = Array.from({ length: Math.max(0, ...counted.map(({ number = 1 }) => number)) }, (_, index) =>
    written(counted.find(({ number = 1 }) => number === index + 1) ?? { text: '0' }),
  );
  return [...places, ...parts.filter(({ field }) => field).map(written)].join('; ');
}

/** What a command sets this output to, if it is one of the output's. */
function settingIn(command: string, { on, off, command: pattern }: TextOutput): string | undefined {
  if (command === on || command === off) return command === on ? '1' : '0';
  const [before = '', after = ''] = pattern?.split(VALUE_MARK) ?? [];
  const text = command.slice(before.length, command.length - after.length);
  return pattern && command === before + text + after && /^-?[\d.,]+$/.test(text) ? text : undefined;
}

/** An instrument that answers as the profile expects. A meter is set to the first of `used`, the named inputs. */
export function twinTextInstrument(wire: SimulatedWire, profile: TextProfile, used: readonly number[]): void {
  const { inputs, outputs, lineEnd, acknowledges } = profile;
  const settings = new Map<TextOutput, string>();
  const inUse = [...used.flatMap((channel) => inputs[channel] ?? []), ...inputs];
  const partsFor = (query: string | undefined, atMs: number): Part[] => [
    ...outputs
      .filter((output) => output.query === query)
      .map((output) => ({ ...output, text: settings.get(output) ?? '0' })),
    ...inputs.flatMap((input, index) => {
      const value = wave(50, 45, WAVE_PERIOD_MS * (1 + index / 10))(atMs);
      return input.query === query ? { ...input, text: value.toFixed(3) } : [];
    }),
  ];
  const respond = (command: string, atMs: number): string | undefined => {
    for (const output of outputs)
      settings.set(output, settingIn(command, output) ?? settings.get(output) ?? '0');
    const state = inUse.find(({ when }) => when?.query === command)?.when?.replies[0];
    return state ?? (lineOf(partsFor(command, atMs)) || (acknowledges ? 'OK' : undefined));
  };
  const options = lineEnd === '' ? { unterminated: true, replyEnd: '' } : {};
  const instrument = new SimulatedTextInstrument(wire, respond, options);
  if (inputs.some(({ query }) => !query))
    instrument.stream(STREAM_PERIOD_MS, (atMs) => lineOf(partsFor(undefined, atMs)));
}
