import { tidy } from './functions';
import { namesIn } from './names';
import { rateOfChange, type Memory } from './over-time';
import { parseFormula, problemWords, type Parsed, type Term } from './parse';

type Side = 'above' | 'below';

/** Never NaN or infinite. `beyond` is the way that it was heading when a reading in it left its scale. */
export type FormulaResult = { value: number } | { value: null; reason: string; beyond?: Side };

/** A reading fits. With its own `atMs`, a function of time counts it once, however often it is looked up. */
export type FormulaInput = FormulaResult & {
  atMs?: number;
  /** When the oldest reading in it was taken, if not at `atMs`. */
  oldestMs?: number;
  /** A reading behind it was off the top of its scale, whatever `beyond` says. */
  isOverRange?: boolean;
};
export type Lookup = (name: string) => FormulaInput | undefined;

/** A term's value, or why it has none, and the times of its newest and its oldest reading. */
interface Evaluated {
  value: number | string;
  atMs: number;
  oldestMs: number;
  beyond?: Side;
  isOverRange?: boolean;
}

type TermOf<Kind> = Extract<Term, { kind: Kind }>;

const TIMELESS = -Infinity;
/** Stands in for a reading that is off its scale. */
const FAR = 1e9;

/** Which way a term goes as the first of its operands that is off the scale goes further. */
function sideOf({ apply }: TermOf<'apply'>, operands: readonly Evaluated[]): Side | undefined {
  const off = operands.find(({ beyond }) => beyond);
  if (!off) return undefined;
  const far = off.beyond === 'above' ? FAR : -FAR;
  const known = ({ value }: Evaluated): number => (typeof value === 'number' ? value : 1);
  const resultAt = (value: number): number =>
    apply(...operands.map((operand) => (operand === off ? value : known(operand))));
  const slope = resultAt(2 * far) - resultAt(far);
  if (slope > 0) return 'above';
  return slope < 0 ? 'below' : off.beyond;
}

/** Works out one formula again and again, and keeps the past that its moving averages, rates and totals need. */
export class Formula {
  readonly names: readonly string[];
  /** When the oldest reading in its last result was taken. */
  oldestMs = -Infinity;
  readonly #parsed: Parsed;
  readonly #memories = new Map<Term, Memory>();

  /** Never throws: a formula with a mistake gives a missing result that names it. */
  constructor(readonly text: string) {
    this.#parsed = parseFormula(text);
    this.names = this.#parsed.term ? namesIn(text) : [];
  }

  /** `nowMs` is the time of the inputs that have none of their own. */
  evaluate(lookup: Lookup, nowMs = 0): FormulaResult {
    const { term, problem } = this.#parsed;
    if (!term) return { value: null, reason: problemWords(problem) };
    let missing: string | undefined;
    const input = (name: string): Evaluated => {
      const found: FormulaInput = lookup(name) ?? { value: null, reason: 'it has no value yet' };
      const { atMs = nowMs, oldestMs = atMs } = found;
      if (found.value !== null && Number.isFinite(found.value)) return { value: found.value, atMs, oldestMs };
      missing ??= `"${name}" is missing: ${found.value === null ? found.reason : 'it is not a number'}`;
      const beyond = found.value === null ? found.beyond : undefined;
      return { value: missing, atMs, oldestMs, beyond, isOverRange: found.isOverRange ?? beyond === 'above' };
    };
    const { value, oldestMs, beyond } = this.#evaluate(term, input, nowMs);
    this.oldestMs = oldestMs;
    const result = missing ?? value;
    if (typeof result === 'number') return { value: tidy(result) };
    return { value: null, reason: result, ...(beyond && { beyond }) };
  }

  /** How far back its windows reach, with those of the channels in it. A rate runs from one conversion to another, so on average further. */
  windowMs(windowOf: (name: string) => number, conversionMs: number): number {
    const reach = (term: Term | undefined): number => {
      if (!term || term.kind === 'number') return 0;
      if (term.kind === 'name') return windowOf(term.name);
      if (term.kind === 'apply') return Math.max(...term.terms.map(reach));
      const ownMs = 1000 * (term.seconds ?? 0);
      const isRate = term.remember === rateOfChange;
      return (isRate ? Math.max(ownMs, conversionMs / 2) + conversionMs : ownMs) + reach(term.term);
    };
    return reach(this.#parsed.term);
  }

  /** Forgets the past, so that a total starts from 0. */
  reset(): void {
    this.#memories.clear();
  }

  /** Starts its moving averages and rates afresh. A total goes on, unless `gapMs` is too long to bridge. */
  interrupt(gapMs: number): void {
    for (const memory of this.#memories.values()) memory.interrupt(gapMs);
  }

  #evaluate(term: Term, input: (name: string) => Evaluated, nowMs: number): Evaluated {
    if (term.kind === 'number') return { value: term.value, atMs: TIMELESS, oldestMs: Infinity };
    if (term.kind === 'name') return input(term.name);
    if (term.kind === 'over-time')
      return this.#overTime(term, this.#evaluate(term.term, input, nowMs), nowMs);
    // Both branches of an `if` are worked out, so that a function of time in either misses no reading.
    const operands = term.terms.map((inner) => this.#evaluate(inner, input, nowMs));
    return this.#apply(term, operands);
  }

  #overTime(term: TermOf<'over-time'>, operand: Evaluated, nowMs: number): Evaluated {
    const memory = this.#memories.get(term) ?? term.remember(term.seconds);
    this.#memories.set(term, memory);
    const { value, oldestMs, beyond, isOverRange = false } = operand;
    const atMs = operand.atMs === TIMELESS ? nowMs : operand.atMs;
    if (typeof value === 'string') {
      memory.miss({ atMs, isOffScale: beyond !== undefined, isOverRange });
      return { ...operand, atMs };
    }
    const result = this.#finite(term, memory.add({ atMs, value, oldestMs }));
    return { value: result, atMs, oldestMs: memory.oldestMs() ?? oldestMs };
  }

  #apply(term: TermOf<'apply'>, operands: readonly Evaluated[]): Evaluated {
    const times = {
      atMs: Math.max(...operands.map(({ atMs }) => atMs)),
      oldestMs: Math.min(...operands.map(({ oldestMs }) => oldestMs)),
    };
    const values = operands.map(({ value }) => value);
    // A fault in the branch that is not taken does not count.
    if (term.name === 'if') values[values[0] === 0 ? 1 : 2] = 0;
    const reason = values.find((value) => typeof value === 'string');
    if (reason !== undefined) {
      const isOverRange = operands.some((operand) => operand.isOverRange);
      return { ...times, value: reason, beyond: sideOf(term, operands), isOverRange };
    }
    const dividesByZero = (term.name === '/' || term.name === 'mod') && values[1] === 0;
    if (dividesByZero) return { ...times, value: 'division by zero' };
    return { ...times, value: this.#finite(term, term.apply(...values.map(Number))) };
  }

  #finite({ start, end }: Term, value: number | string): number | string {
    if (typeof value === 'string' || Number.isFinite(value)) return value;
    return `${this.text.slice(start, end).trim()} has no finite value`;
  }
}
