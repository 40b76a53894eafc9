import type { OutputValue } from '../../../shared/bench/io-config';
import { unscaledWithin } from '../../../shared/profiles/scale';
import { VALUE_MARK, type TextOutput } from '../../../shared/profiles/text';
import { numbersIn, pickNumber } from '../../../shared/text/numbers';
import { ReplyReader } from '../../../shared/text/reply';

const MOST_DECIMALS = 9;

/** Without an exponent, which few instruments take. */
function numberText(output: TextOutput, value: number, decimalComma: boolean | undefined): string {
  const decimals = output.decimals ?? MOST_DECIMALS;
  const fixed = unscaledWithin(output, value, decimals).toFixed(decimals);
  const text = (output.decimals === undefined ? fixed.replace(/\.?0+$/, '') : fixed).replace(
    /^-(?=[0.]+$)/,
    '',
  );
  return decimalComma ? text.replace('.', ',') : text;
}

export function commandFor(output: TextOutput, value: OutputValue, decimalComma?: boolean): string {
  const { command, on = '', off = '' } = output;
  if (command) return command.replaceAll(VALUE_MARK, numberText(output, Number(value), decimalComma));
  return value ? on : off;
}

/** The output's value in the reply to its query, or why there is none. */
export function reportedIn(output: TextOutput, reply: string, decimalComma?: boolean): OutputValue | string {
  const [word, ...others] = output.command ? [] : (reply.match(/\b(on|off)\b/gi) ?? []);
  if (word && others.length === 0 && !output.field) return word.toLowerCase() === 'on';
  const result = new ReplyReader(output, decimalComma).read(reply);
  if (result.value === null) return result.reason;
  return output.command ? result.value : result.value !== 0;
}

/** Whether the reply shows what was sent, as far as its decimals go. */
export function confirms(
  output: TextOutput,
  value: OutputValue,
  reply: string,
  decimalComma?: boolean,
): boolean {
  const reported = reportedIn(output, reply, decimalComma);
  if (typeof reported !== 'number') return reported === value;
  const sent = Number(numberText(output, Number(value), false));
  const { text = '', value: got = NaN } = pickNumber(numbersIn(reply, decimalComma), output) ?? {};
  const [, decimals, exponent = 0] = /[.,](\d+)(?:e([+-]?\d+))?$/i.exec(text) ?? [];
  const halfStep = decimals ? 0.5 * 10 ** (Number(exponent) - decimals.length) : 0;
  return Math.abs(got - sent) <= halfStep + 1e-6 * Math.abs(sent);
}
