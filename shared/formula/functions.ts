import { movingAverage, rateOfChange, runningTotal, type Memory } from './over-time';

export type FormulaFunction = {
  /** Such as `round(x, decimals)`. */
  usage: string;
  help: string;
  fewest: number;
  most: number;
} & (
  | { apply(...values: number[]): number }
  /** A function of time. Its second argument, if it has one, is a fixed number of seconds. */
  | { remember(seconds?: number): Memory }
);

/** Free of binary rounding noise, so that what is compared is what is shown. */
export function tidy(value: number): number {
  return Number.isInteger(value) ? value + 0 : Number(value.toPrecision(12));
}

/** Without the rounding noise of its larger term, which `tidy` would take for digits of a small difference. */
export function add(a: number, b: number): number {
  const decimals = 14 - Math.floor(Math.log10(Math.max(Math.abs(a), Math.abs(b))));
  return decimals >= 0 && decimals <= 100 ? Number((a + b).toFixed(decimals)) : a + b;
}

/** Halves go away from zero, as in a spreadsheet. */
function round(value: number, decimals = 0): number {
  const scale = 10 ** Math.trunc(decimals);
  return (Math.sign(value) * Math.round(tidy(Math.abs(value) * scale))) / scale;
}

const sum = (...values: number[]): number => values.reduce(add, 0);
const isTrue = (value: number): boolean => value !== 0;

type Apply = (...values: number[]) => number;

function plain(usage: string, help: string, apply: Apply, fewest = 1, most = fewest): FormulaFunction {
  return { usage, help, apply, fewest, most };
}

const ofMany = (name: string, help: string, apply: Apply): FormulaFunction =>
  plain(`${name}(a, b, …)`, help, apply, 2, Infinity);

const ALL: readonly FormulaFunction[] = [
  {
    usage: 'moving_average(x, seconds)',
    help: 'The mean of the last seconds',
    fewest: 2,
    most: 2,
    remember: (seconds = 0) => movingAverage(seconds),
  },
  { usage: 'rate(x, seconds)', help: 'Change per second', fewest: 1, most: 2, remember: rateOfChange },
  { usage: 'total(x)', help: 'Running total of x times seconds', fewest: 1, most: 1, remember: runningTotal },
  plain('abs(x)', 'Without its sign', Math.abs),
  plain('sqrt(x)', 'Square root', Math.sqrt),
  ofMany('min', 'The smallest', Math.min),
  ofMany('max', 'The largest', Math.max),
  ofMany('average', 'The mean', (...values) => sum(...values) / values.length),
  ofMany('sum', 'Added up', sum),
  plain('round(x, decimals)', 'Rounded', round, 1, 2),
  plain('floor(x)', 'Rounded down', (x) => Math.floor(tidy(x))),
  plain('ceil(x)', 'Rounded up', (x) => Math.ceil(tidy(x))),
  plain('mod(x, divisor)', 'Remainder', (x, by) => x - by * Math.floor(tidy(x / by)), 2),
  plain('exp(x)', 'e to the power of x', Math.exp),
  plain('ln(x)', 'Natural logarithm', Math.log),
  plain('log10(x)', 'Logarithm to base 10', Math.log10),
  plain('sin(x)', 'Sine, of radians', Math.sin),
  plain('cos(x)', 'Cosine, of radians', Math.cos),
  plain('tan(x)', 'Tangent, of radians', Math.tan),
  plain('asin(x)', 'Inverse sine, in radians', Math.asin),
  plain('acos(x)', 'Inverse cosine, in radians', Math.acos),
  plain('atan(x)', 'Inverse tangent, in radians', Math.atan),
  plain('if(test, then, otherwise)', 'One of two values', (test, a, b) => (isTrue(test) ? a : b), 3),
  ofMany('and', '1 if all hold', (...values) => Number(values.every(isTrue))),
  ofMany('or', '1 if any holds', (...values) => Number(values.some(isTrue))),
  plain('not(x)', '1 if x is 0', (x) => Number(!isTrue(x))),
];

export const FUNCTIONS: ReadonlyMap<string, FormulaFunction> = new Map(
  ALL.map((entry) => [entry.usage.slice(0, entry.usage.indexOf('(')), entry]),
);

interface Operator {
  precedence: number;
  apply(left: number, right: number): number;
}

export const COMPARING = 1;

function comparison(holds: (left: number, right: number) => boolean): Operator {
  return { precedence: COMPARING, apply: (left, right) => Number(holds(tidy(left), tidy(right))) };
}

export const OPERATORS: ReadonlyMap<string, Operator> = new Map<string, Operator>([
  ['<', comparison((a, b) => a < b)],
  ['<=', comparison((a, b) => a <= b)],
  ['>', comparison((a, b) => a > b)],
  ['>=', comparison((a, b) => a >= b)],
  ['=', comparison((a, b) => a === b)],
  ['==', comparison((a, b) => a === b)],
  ['<>', comparison((a, b) => a !== b)],
  ['!=', comparison((a, b) => a !== b)],
  ['+', { precedence: 2, apply: add }],
  ['-', { precedence: 2, apply: (a, b) => add(a, -b) }],
  ['*', { precedence: 3, apply: (a, b) => a * b }],
  ['/', { precedence: 3, apply: (a, b) => a / b }],
  ['^', { precedence: 4, apply: (a, b) => a ** b }],
]);
