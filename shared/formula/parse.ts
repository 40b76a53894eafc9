import type jsep from 'jsep';
import { COMPARING, FUNCTIONS, OPERATORS, type FormulaFunction } from './functions';
import { bracketed, nameUses } from './names';
import { LONGEST_WINDOW_S } from './over-time';
import { isName, Mistake, readSyntax, type FormulaProblem } from './syntax';

export { LONGEST_FORMULA, type FormulaProblem } from './syntax';

type Apply = (...values: number[]) => number;
type OfTime = Extract<FormulaFunction, { remember: unknown }>;

export type Term = { start: number; end: number } & (
  | { kind: 'number'; value: number }
  | { kind: 'name'; name: string }
  | { kind: 'apply'; name: string; apply: Apply; terms: Term[] }
  | { kind: 'over-time'; remember: OfTime['remember']; term: Term; seconds?: number }
);

export interface FormulaRules {
  /** The names that it may use. Left out: any. */
  names?: readonly string[];
  /** False where a formula is worked out once, so that a moving average, a rate or a total would have no past. */
  overTime?: boolean;
}

type Node = jsep.CoreExpression | { type: 'Group'; inner: jsep.Expression };

function isComparison(node: jsep.Expression): boolean {
  return node.type === 'BinaryExpression' && OPERATORS.get(String(node.operator))?.precedence === COMPARING;
}

/** Turns jsep's tree into terms, and refuses all that a formula has no use for. */
class TermReader {
  constructor(
    private readonly text: string,
    private readonly rules: FormulaRules,
  ) {}

  read(expression: jsep.Expression): Term {
    const node = expression as Node;
    const at = { start: Number(expression.start ?? 0), end: Number(expression.end ?? this.text.length) };
    switch (node.type) {
      case 'Literal':
        if (!Number.isFinite(node.value)) throw new Mistake('This number is too large.', at.start, at.end);
        return { ...at, kind: 'number', value: Number(node.value) };
      case 'Identifier':
        return isName(node.name) ? this.#name(at.start, at.end) : this.#word(node.name, at.start, at.end);
      case 'Group':
        return { ...this.read(node.inner), ...at };
      case 'UnaryExpression': {
        const sign = node.operator === '-' ? -1 : 1;
        return {
          ...at,
          kind: 'apply',
          name: 'sign',
          apply: (x) => sign * x,
          terms: [this.read(node.argument)],
        };
      }
      case 'BinaryExpression':
        return this.#operation(node);
      case 'CallExpression':
        return this.#call(node, at.start, at.end);
      default:
        throw new Mistake('This has no meaning in a formula.', at.start, at.end);
    }
  }

  #name(start: number, end: number): Term {
    const name = nameUses(this.text.slice(start, end))[0]?.name ?? '';
    const { names } = this.rules;
    if (name === '') throw new Mistake('Put a name between the square brackets.', start, end);
    if (!names || names.includes(name)) return { kind: 'name', name, start, end };
    const like = this.#like(name);
    throw new Mistake(`Nothing is named "${name}".${like ? ` Did you mean ${like}?` : ''}`, start, end);
  }

  #like(name: string): string | undefined {
    const loose = (text: string): string => text.toLowerCase().replace(/[\s_]/g, '');
    const found = this.rules.names?.find((known) => loose(known) === loose(name));
    return found && bracketed(found);
  }

  #word(word: string, start: number, end: number): Term {
    if (word.toLowerCase() === 'pi') return { kind: 'number', value: Math.PI, start, end };
    const usage = this.#like(word) ? undefined : FUNCTIONS.get(word.toLowerCase())?.usage;
    const remedy = `Names go in square brackets: ${this.#like(word) ?? bracketed(word)}.`;
    throw new Mistake(usage ? `Write ${usage}.` : remedy, start, end);
  }

  #operation(node: jsep.BinaryExpression): Term {
    const left = this.read(node.left);
    const right = this.read(node.right);
    const at = { start: left.start, end: right.end };
    const operator = OPERATORS.get(node.operator);
    if (!operator || (isComparison(node) && isComparison(node.left)))
      throw new Mistake('Compare two values at a time, as in and(1 < x, x < 2).', at.start, at.end);
    return { ...at, kind: 'apply', name: node.operator, apply: operator.apply, terms: [left, right] };
  }

  #call({ callee, arguments: given }: jsep.CallExpression, start: number, end: number): Term {
    const word = callee.type === 'Identifier' ? String(callee.name) : '';
    const name = word.toLowerCase();
    const entry = FUNCTIONS.get(name);
    if (word === '' || isName(word))
      throw new Mistake('An operator such as * is missing before a (.', start, end);
    if (!entry) {
      const message = name === 'log' ? 'Write ln or log10.' : `There is no function "${word}".`;
      throw new Mistake(message, start, start + word.length);
    }
    const terms = given.map((argument) => this.read(argument));
    const [term, window] = terms;
    if (!term || terms.length < entry.fewest || terms.length > entry.most)
      throw new Mistake(`Write ${entry.usage}.`, start, end);
    if ('apply' in entry) return { kind: 'apply', name, apply: entry.apply, terms, start, end };
    if (this.rules.overTime === false) {
      const message = `${name} needs earlier readings. Make a computed channel of it, and use that here.`;
      throw new Mistake(message, start, start + word.length);
    }
    const seconds = window && (window.kind === 'number' ? window.value : 0);
    if (window && !(seconds && seconds <= LONGEST_WINDOW_S))
      throw new Mistake(
        `Give a number of seconds, above 0 and up to ${LONGEST_WINDOW_S}.`,
        window.start,
        window.end,
      );
    return { kind: 'over-time', remember: entry.remember, term, seconds, start, end };
  }
}

export type Parsed = { term: Term; problem?: undefined } | { term?: undefined; problem: FormulaProblem };

export function parseFormula(text: string, rules: FormulaRules = {}): Parsed {
  try {
    return { term: new TermReader(text, rules).read(readSyntax(text)) };
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    const start = Math.min(error.start, text.length);
    const end = Math.min(error.end, text.length);
    return { problem: { message: error.message, start, end } };
  }
}

/** The first mistake in a formula, if it has one. */
export function formulaProblem(text: string, rules?: FormulaRules): FormulaProblem | undefined {
  return parseFormula(text, rules).problem;
}

/** For where the mistake cannot be pointed at, as in a file. */
export function problemWords({ message, start }: FormulaProblem): string {
  return `The formula has a mistake at character ${start + 1}. ${message}`;
}
