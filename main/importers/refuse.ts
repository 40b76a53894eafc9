import { BenchlineError } from '../../shared/errors';

const LONGEST_QUOTE = 40;

export function badFile(source: string, why: string): BenchlineError {
  return new BenchlineError('invalid-file', `${source} ${why}`, { source });
}

export function badLine(source: string, line: number, why: string): BenchlineError {
  return new BenchlineError('invalid-file', `${source}, line ${line}: ${why}`, { source, line });
}

/** A piece of the user's file, short enough for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}
