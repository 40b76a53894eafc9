import { LONGEST_NAME } from '../bench/fields';
import { ambiguityOf, parseNumber } from '../numbers';
import type { Wanted } from './state';
import { limitWords } from './words';

export const SERIAL_QUESTION = 'Serial number of the next part';

/** A barcode reader can add control characters, as between the fields of a GS1 code. */
export function tidyAnswer(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ').trim();
}

/** Why this answer will not do, if it will not. */
export function answerProblem(wanted: Wanted, text: string): string | undefined {
  const { kind, low = -Infinity, high = Infinity } = wanted;
  const answer = tidyAnswer(text);
  if (kind === 'confirmation') return undefined;
  if (kind === 'text') return answer ? undefined : 'Type an answer.';
  if (kind === 'serial') {
    if (answer.length > LONGEST_NAME) return `A serial number has ${LONGEST_NAME} characters at most.`;
    return answer ? undefined : 'Type or scan the serial number.';
  }
  const ambiguity = ambiguityOf(answer);
  if (ambiguity) return ambiguity;
  const value = parseNumber(answer);
  if (value === undefined) return 'Enter a number.';
  return value < low || value > high ? `It must be ${limitWords(wanted)}.` : undefined;
}
