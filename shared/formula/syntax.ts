import jsep from 'jsep';
import { OPERATORS } from './functions';
import { nameUses } from './names';

export const LONGEST_FORMULA = 1000;
const DEEPEST_FORMULA = 20;

/** A mistake, and the characters that it is about, counted from 0. */
export interface FormulaProblem {
  message: string;
  start: number;
  end: number;
}

export class Mistake extends Error implements FormulaProblem {
  constructor(
    message: string,
    readonly start: number,
    readonly end = start + 1,
  ) {
    super(message);
  }
}

/** Stands in for each name while jsep reads, which knows square brackets only as lists. */
const MASK = '$';
const LOOKALIKES: Readonly<Record<string, string>> = { '−': '-', '–': '-', '×': '*', '·': '*', '÷': '/' };
const MISSING_VALUE = 'A number or a name is missing here.';
const MISSING_OPERATOR = 'An operator such as + or * is missing here.';

/** Lets jsep's own reading of a token past the hook below, once. */
let insideToken = false;

function plainToken(scope: jsep.HookScope): jsep.Expression {
  insideToken = true;
  return scope.gobbleToken() || missingValue(scope);
}

function missingValue({ index }: jsep.HookScope): never {
  throw new Mistake(MISSING_VALUE, index);
}

/**
 * jsep binds a sign tighter than any operator, so that -2^2 would be 4. Signs and powers are therefore read here,
 * as part of a token, which also notes where it is.
 */
function signedPower(scope: jsep.HookScope): jsep.Expression {
  const { index: start, char } = scope;
  const operand = (): jsep.Expression => scope.gobbleToken() || missingValue(scope);
  if (char === '-' || char === '+') {
    scope.index++;
    return { type: 'UnaryExpression', operator: char, argument: operand(), start, end: scope.index };
  }
  const token = plainToken(scope);
  const left = char === '(' ? { type: 'Group', inner: token } : token;
  Object.assign(left, { start, end: scope.expr.slice(0, scope.index).trimEnd().length });
  scope.gobbleSpaces();
  const [power] = /^(\^|\*\*)/.exec(scope.expr.slice(scope.index)) ?? [];
  if (!power) return left;
  scope.index += power.length;
  return { type: 'BinaryExpression', operator: '^', left, right: operand() };
}

jsep.removeAllBinaryOps();
jsep.removeAllUnaryOps();
jsep.removeAllLiterals();
for (const [symbol, { precedence }] of OPERATORS) if (symbol !== '^') jsep.addBinaryOp(symbol, precedence);
jsep.hooks.add('gobble-token', function (env) {
  if (insideToken) insideToken = false;
  else if (this.char !== ')') env.node = signedPower(this);
});
// jsep would take "1 2" for two formulas, and "max(1 2)" for two arguments.
jsep.hooks.add('after-expression', function () {
  if (!['', ',', ')'].includes(this.char)) throw new Mistake(MISSING_OPERATOR, this.index);
});

function masked(text: string): string {
  let result = text;
  for (const { start, end } of nameUses(text))
    result = result.slice(0, start) + ' '.repeat(end - start) + result.slice(end);
  result = result.replace(/./gs, (char) => LOOKALIKES[char] ?? (/\s/.test(char) ? ' ' : char));
  const odd = /[^\w .,()+\-*/^<>=!]|!(?!=)/.exec(result);
  if (odd?.[0] === '[') throw new Mistake('This name has no closing ].', odd.index, text.length);
  if (odd?.[0] === ';') throw new Mistake('Put a comma between values, and a point in numbers.', odd.index);
  if (odd) {
    const [char = ''] = text.slice(odd.index);
    throw new Mistake(`"${char}" has no meaning in a formula.`, odd.index, odd.index + char.length);
  }
  for (const { start, end } of nameUses(text)) {
    const touching = /[\w.$]/.test(result.charAt(start - 1))
      ? start
      : /[\w.]/.test(result.charAt(end)) && end;
    if (touching !== false) throw new Mistake(MISSING_OPERATOR, touching);
    result = result.slice(0, start) + MASK.repeat(end - start) + result.slice(end);
  }
  return result;
}

/** jsep passes over a stray comma, so that "1,5" would be read as something else without a word. */
function checkBracketsAndCommas(text: string): void {
  const open: { index: number; isCall: boolean }[] = [];
  for (const { 0: char, index } of text.matchAll(/[(),]/g)) {
    const before = text.slice(0, index);
    if (char === '(') open.push({ index, isCall: /\w *$/.test(before) });
    if (open.length > DEEPEST_FORMULA)
      throw new Mistake(`Brackets can be nested ${DEEPEST_FORMULA} deep at most.`, index);
    const isCall = open.at(-1)?.isCall;
    const lacksValue = (isCall ? /, *$/ : /\( *$/).test(before);
    if (char === ')' && lacksValue) throw new Mistake(MISSING_VALUE, index);
    if (char === ')' && !open.pop()) throw new Mistake('This ) has no opening (.', index);
    // Inside a call, 1,000 would be the two values 1 and 0.
    const isInNumber = /\d,0\d/.test(text.slice(index - 1, index + 3));
    if (char === ',' && (isInNumber || !isCall))
      throw new Mistake('Write numbers with a decimal point, such as 1.5, and without commas.', index);
  }
  const unclosed = open.pop();
  if (unclosed) throw new Mistake('This ( has no closing ).', unclosed.index);
}

export const isName = (identifier: string): boolean => identifier.startsWith(MASK);

/** jsep's tree, in which each token has its `start` and `end`. Throws a `Mistake`. */
export function readSyntax(text: string): jsep.Expression {
  if (text.length > LONGEST_FORMULA)
    throw new Mistake(
      `A formula can have ${LONGEST_FORMULA} characters at most.`,
      LONGEST_FORMULA,
      text.length,
    );
  if (text.trim() === '') throw new Mistake('Type a formula.', 0, 0);
  // People who know spreadsheets begin with "=".
  const plain = masked(text).replace(/^( *)=/, '$1 ');
  checkBracketsAndCommas(plain);
  try {
    return jsep(plain);
  } catch (error) {
    if (error instanceof Mistake || !(error instanceof Error && 'index' in error)) throw error;
    const index = Number(error.index);
    if (error.message.startsWith('Variable names')) throw new Mistake(MISSING_OPERATOR, index);
    const isNumber = /exponent|period/.test(error.message);
    throw new Mistake(isNumber ? 'This is not a number.' : MISSING_VALUE, index);
  }
}
