import { scaled, type Measured } from '../profiles/scale';
import type { TextInput } from '../profiles/text';
import { numbersIn, pickNumber, type TextNumber } from './numbers';
import { isKnownUnit, plainUnit } from './units';

type Missing = Extract<Measured, { value: null }>;
export type ReplyChannel = Omit<TextInput, 'label'>;

const missing = (reason: string, beyond?: Missing['beyond']): Missing => ({
  value: null,
  reason,
  ...(beyond && { beyond }),
});
const OVERLOAD = missing('overload', 'above');
const UNDERLOAD = missing('underload', 'below');
const UNSTABLE = missing('unstable');

/** What balances and meters say in place of a measurement, or beside a number that is none. It holds for every profile. */
const MARKS: [mark: RegExp, meaning: Missing | 'error'][] = [
  [/^\s*(S\s*I?\s*-|(Stat\s+)?L(ow)?|OL,\s*-.*)\s*$|\bunder ?(load|range|flow)/i, UNDERLOAD],
  [/^\s*(S\s*I?\s*\+|(Stat\s+)?H(igh)?)\s*$|\bO\.?L\b|\bover ?(load|range|flow)|\bOVLD\b/i, OVERLOAD],
  [/^\s*(S\s*D\s|US\s*,)|\d.*\?|\b[Uu]nstable\b/, UNSTABLE],
  [/^\s*S\s+I\s*$/, missing('busy, or never stable')],
  [/^\s*(E[STL]\s*$|Stat\b|S\s+[EL]\b|E-?\d+\s*$|[+-]?\d+\s*,\s*")/, 'error'],
  [/(?<![\p{L}_])(err(or)?|fail(ed|ure)?|fault|invalid)(?![\p{L}_])/iu, 'error'],
];
/** Sartorius leaves the unit's columns of its 14 or 20 blank while the pan moves. */
const BLANK_UNIT = /^(.{6})?[+\- ][ \d.,[\]]{9} {4}$/;
/** SCPI's overload is 9.9E37, and its not-a-number 9.91E37. */
const SCPI = { overload: 9e37, notANumber: 9.91e37 };

export const quoted = (line: string): string => `"${line.trim().slice(0, 80)}"`;

/** Why the line as a whole is no measurement, if it says so. */
export function markIn(
  line: string,
  numbers: readonly TextNumber[],
  channel: ReplyChannel,
): Missing | undefined {
  const own = Object.entries(channel.missing ?? {}).find(
    ([mark]) => isNaN(Number(mark)) && line.includes(mark),
  );
  if (own) return missing(own[1]);
  // Among several labelled numbers, "error" is one more label.
  const labels = numbers.flatMap(({ label }) => label ?? []);
  const isPlot = labels.length > 1 || (channel.field !== undefined && labels.includes(channel.field));
  const words = isPlot ? labels.reduce((rest, label) => rest.replace(label, ''), line) : line;
  const meaning = MARKS.find(([mark]) => mark.test(words))?.[1];
  if (meaning === 'error') return missing(`the instrument reports ${quoted(line)}`);
  if (meaning) return meaning;
  const hasBlankUnit = numbers.length === 1 && BLANK_UNIT.test(line) && /^(.{6})?[+\- ] /.test(line);
  return hasBlankUnit ? UNSTABLE : undefined;
}

/** Why a meter's channel does not hold, given the reply to its `when` query. */
export function wrongState({ label, when }: TextInput, reply: string): Missing | undefined {
  const state = reply.replaceAll('"', '').trim();
  if (when?.replies.includes(state)) return undefined;
  return missing(`the instrument is set to ${quoted(state)}, which is not ${label}`);
}

/** Makes one channel's value of each line, and remembers the unit that came with the first. */
export class ReplyReader {
  #firstUnit: string | undefined;

  constructor(
    private readonly channel: ReplyChannel,
    private readonly decimalComma = false,
  ) {}

  read(line: string): Measured {
    const { channel } = this;
    const numbers = numbersIn(line, this.decimalComma);
    const mark = markIn(line, numbers, channel);
    if (mark) return mark;
    const picked = pickNumber(numbers, channel);
    if (!picked) {
      const wanted = channel.field ? `"${channel.field}"` : `number ${channel.number ?? 1}`;
      return missing(`there is no ${wanted} in ${quoted(line)}: check the profile`);
    }
    const { value, text } = picked;
    if (Number.isNaN(value) || value === SCPI.notANumber)
      return missing(`the instrument gives ${text.trim() || 'nothing'} for it`);
    if (Math.abs(value) >= SCPI.overload)
      return missing('overload', value * (channel.gain ?? 1) > 0 ? 'above' : 'below');
    const own = Object.entries(channel.missing ?? {}).find(([mark]) => Number(mark) === value);
    const problem = own?.[1] ?? commaProblem(line, numbers, picked) ?? this.#unitProblem(picked.unit);
    return problem ? missing(problem) : { value: scaled(channel, value) };
  }

  #unitProblem(word: string | undefined): string | undefined {
    const { replyUnit, unit, gain, offset } = this.channel;
    const isUnit = (text: string): boolean =>
      Boolean(replyUnit || this.#firstUnit) || isKnownUnit(text) || plainUnit(text) === plainUnit(unit ?? '');
    const given = word !== undefined && isUnit(word) ? word : undefined;
    const isShownAsGiven =
      gain === undefined && offset === undefined && unit !== undefined && isKnownUnit(unit);
    const wanted = replyUnit ?? this.#firstUnit ?? (isShownAsGiven && given ? unit : given);
    if (wanted === undefined) return undefined;
    if (given === undefined) return `unstable, or no unit where ${wanted} is expected`;
    // A meter's VDC passes for V, but once seen it may not turn into VAC.
    const isSame = this.#firstUnit ? given === this.#firstUnit : plainUnit(given) === plainUnit(wanted);
    if (!isSame)
      return `the instrument now gives ${given}, not ${wanted}: set its unit back, or change the profile`;
    this.#firstUnit = given;
    return undefined;
  }
}

const SPLIT_NUMBERS: [form: RegExp, advice: string][] = [
  [/^[+\-−]? *\d+,\d+$/, 'a decimal comma: say so in the profile'],
  [/^[+\-−]? *\d{1,3}(,\d{3}\.|\.\d{3},)\d+$/, 'a thousands separator: switch that off in the instrument'],
];

/** `12,5 g` taken for two numbers would read as 12, and `1,234.5 g` as 1. */
function commaProblem(line: string, numbers: readonly TextNumber[], picked: TextNumber): string | undefined {
  const pairs = numbers.flatMap((first, index) => {
    const second = numbers[index + 1];
    if (!second || (first !== picked && second !== picked)) return [];
    const mayBeOne = (second.unit !== undefined && isKnownUnit(second.unit)) || line.includes(';');
    return mayBeOne ? line.slice(first.start, second.end) : [];
  });
  const advice = SPLIT_NUMBERS.find(([form]) => pairs.some((pair) => form.test(pair)))?.[1];
  return advice && `${quoted(line)} seems to have ${advice}`;
}
