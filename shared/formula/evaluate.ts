import { tidy } from './functions';
import { namesIn } from './names';
import type { Memory } from './over-time';
import { parseFormula, problemWords, type Parsed, type Term } from './parse';

/** Never NaN or infinite. */
export type FormulaResult = { value: number } | { value: null; reason: string };

/** A reading fits. With its own `atMs`, a function of time counts it once, however often it is looked up. */
export type FormulaInput = FormulaResult & { atMs?: number; beyond?: 'above' | 'below' };
export type Lookup = (name: string) => FormulaInput | undefined;

/** A term's value, or why it has none, and the time of its newest input. */
interface Worked {
  value: number | string;
  atMs: number;
  isOverRange?: boolean;
}

const TIMELESS = -Infinity;

/** Works out one formula again and again, and keeps the past that its moving averages, rates and totals need. */
export class Formula {
  readonly names: readonly string[];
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
    const input = (name: string): Worked => {
      const found = lookup(name) ?? { value: null, reason: 'it has no value yet' };
      const atMs = found.atMs ?? nowMs;
      if (found.value !== null && Number.isFinite(found.value)) return { value: found.value, atMs };
      missing ??= `"${name}" is missing: ${found.value === null ? found.reason : 'it is not a number'}`;
      return { value: missing, atMs, isOverRange: 'beyond' in found && found.beyond === 'above' };
    };
    const { value } = this.#work(term, input, nowMs);
    const result = missing ?? value;
    return typeof result === 'string' ? { value: null, reason: result } : { value: tidy(result) };
  }

  /** Forgets the past, so that a total starts from 0. */
  reset(): void {
    this.#memories.clear();
  }

  #work(term: Term, input: (name: string) => Worked, nowMs: number): Worked {
    if (term.kind === 'number') return { value: term.value, atMs: TIMELESS };
    if (term.kind === 'name') return input(term.name);
    if (term.kind === 'over-time') {
      const memory = this.#memories.get(term) ?? term.remember(term.seconds);
      this.#memories.set(term, memory);
      const { value, atMs: ownMs, isOverRange = false } = this.#work(term.term, input, nowMs);
      const atMs = ownMs === TIMELESS ? nowMs : ownMs;
      if (typeof value === 'string') memory.miss(atMs, isOverRange);
      return {
        value: typeof value === 'string' ? value : this.#finite(term, memory.add({ atMs, value })),
        atMs,
        isOverRange,
      };
    }
    // Both branches of an `if` are worked out, so that a function of time in either misses no reading.
    const worked = term.terms.map((inner) => this.#work(inner, input, nowMs));
    const atMs = Math.max(...worked.map((inner) => inner.atMs));
    const values = worked.map(({ value }) => value);
    if (term.name === 'if') values[values[0] === 0 ? 1 : 2] = 0;
    const reason = values.find((value) => typeof value === 'string');
    if (reason !== undefined)
      return { value: reason, atMs, isOverRange: worked.some((inner) => inner.isOverRange) };
    if ((term.name === '/' || term.name === 'mod') && values[1] === 0)
      return { value: 'division by zero', atMs };
    return { value: this.#finite(term, term.apply(...values.map(Number))), atMs };
  }

  #finite({ start, end }: Term, value: number | string): number | string {
    if (typeof value === 'string' || Number.isFinite(value)) return value;
    return `${this.text.slice(start, end).trim()} has no finite value`;
  }
}
