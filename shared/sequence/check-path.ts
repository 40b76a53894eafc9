import { formatPosition, limitProblem, type AxisDescription, type Span } from '../bench/axis-state';
import { constantOf } from './amounts';
import { innerNodes, type StepNode } from './outline';
import type { StepProblem } from './state';
import type { Amount } from './step';

/** The axes that each scan step moves, by its number. */
export type ScanAxes = ReadonlyMap<string, readonly string[]>;

/** What some steps do to an axis: shift it, leave it at one place, or something that only the run will tell. */
type Effect = { by: number } | { at: number } | undefined;

interface Whereabouts {
  /** The lowest and highest place that it can be at, where that is known. */
  span: Span | undefined;
  homed: boolean;
}

const NONE = { by: 0 };
const NEGLIGIBLE = 1e-9;

function applied(span: Span | undefined, effect: Effect): Span | undefined {
  if (effect && 'at' in effect) return [effect.at, effect.at];
  return span && effect && [span[0] + effect.by, span[1] + effect.by];
}

function placeOf(amount: Amount): Effect {
  const at = constantOf(amount);
  return at === undefined ? undefined : { at };
}

function shiftOf(amount: Amount): Effect {
  const by = constantOf(amount);
  return by === undefined ? undefined : { by };
}

function chained(first: Effect, second: Effect): Effect {
  if (!second || 'at' in second) return second;
  return first && ('at' in first ? { at: first.at + second.by } : { by: first.by + second.by });
}

function hull(a: Span | undefined, b: Span | undefined): Span | undefined {
  return a && b ? [Math.min(a[0], b[0]), Math.max(a[1], b[1])] : (a ?? b);
}

/** Follows one axis through a sequence without moving it. A position that depends on a reading or an answer is checked at its move. */
class PathCheck {
  readonly problems: StepProblem[] = [];

  constructor(
    private readonly axis: AxisDescription,
    private readonly scanAxes: ScanAxes,
  ) {}

  follow(nodes: readonly StepNode[], start: Whereabouts): Whereabouts {
    return nodes.reduce(
      (before, node) => ({
        homed: this.#visit(node, before),
        span: applied(before.span, this.#effect(node)),
      }),
      start,
    );
  }

  /** Says whether the axis is homed afterwards. */
  #visit(node: StepNode, before: Whereabouts): boolean {
    const { step } = node;
    const { name } = this.axis;
    if (step.step === 'home') return before.homed || step.axes.includes(name);
    if (step.step === 'if') {
      return node.branches.map(({ nodes }) => this.follow(nodes, before)).every(({ homed }) => homed);
    }
    if (step.step === 'move' && step.axis === name)
      return this.#arrive(node, before, applied(before.span, this.#effect(node)));
    if (step.step === 'sweep' && step.axis === name) {
      const span = hull(applied(undefined, placeOf(step.from)), applied(undefined, placeOf(step.to)));
      return this.follow(innerNodes(node), { homed: this.#arrive(node, before, span), span }).homed;
    }
    if (this.scanAxes.get(node.number)?.includes(name)) return this.#arrive(node, before, undefined);
    return this.follow(innerNodes(node), { ...before, span: this.#lapStarts(node, before.span) }).homed;
  }

  #arrive({ number }: StepNode, { homed }: Whereabouts, span: Span | undefined): true {
    const { name } = this.axis;
    if (!homed) {
      const message = `"${name}" is not homed. Add a Home step before this one, or home it first.`;
      this.problems.push({ number, level: 'error', message, unhomed: name });
    }
    const message = span?.map((position) => limitProblem(this.axis, position)).find(Boolean);
    if (message) this.problems.push({ number, level: 'error', message });
    return true;
  }

  #lapStarts(node: StepNode, first: Span | undefined): Span | undefined {
    const [lap, laps] = [this.#effectOfAll(innerNodes(node)), this.#laps(node)];
    if (laps === 1 || !lap) return first;
    if ('at' in lap) return hull(first, applied(first, lap));
    if (laps !== undefined) return hull(first, applied(first, { by: lap.by * (laps - 1) }));
    if (Math.abs(lap.by) > NEGLIGIBLE) {
      const shift = formatPosition(lap.by, this.axis.unit);
      const message = `Each lap shifts "${this.axis.name}" by ${shift}. If it gets to its limit, the sequence fails there.`;
      this.problems.push({ number: node.number, level: 'warning', message });
    }
    return first;
  }

  #laps({ step }: StepNode): number | undefined {
    return constantOf(step.step === 'sweep' ? step.points : step.step === 'repeat' ? step.times : 1);
  }

  #effectOfAll(nodes: readonly StepNode[]): Effect {
    return nodes.reduce<Effect>((effect, node) => chained(effect, this.#effect(node)), NONE);
  }

  #effect(node: StepNode): Effect {
    const { step } = node;
    const { name } = this.axis;
    if (step.step === 'move' && step.axis === name)
      return step.relative ? shiftOf(step.position) : placeOf(step.position);
    if (step.step === 'home' && step.axes.includes(name)) return { at: 0 };
    if (this.scanAxes.get(node.number)?.includes(name)) return undefined;
    if (step.step === 'if') {
      const [then, otherwise] = node.branches.map(({ nodes }) => this.#effectOfAll(nodes));
      return JSON.stringify(then) === JSON.stringify(otherwise) ? then : undefined;
    }
    const [lap, laps] = [this.#effectOfAll(innerNodes(node)), this.#laps(node)];
    if (step.step === 'sweep' && step.axis === name) return chained(placeOf(step.to), lap);
    if (!lap || 'at' in lap || Math.abs(lap.by) <= NEGLIGIBLE) return lap;
    return laps === undefined ? undefined : { by: lap.by * laps };
  }
}

/** Where a sequence would move an axis that is not homed, or move it beyond its travel or soft limits. */
export function pathProblems(
  nodes: readonly StepNode[],
  axis: AxisDescription,
  position: number | undefined,
  scanAxes: ScanAxes,
): StepProblem[] {
  const check = new PathCheck(axis, scanAxes);
  const span: Span | undefined = axis.homed && position !== undefined ? [position, position] : undefined;
  check.follow(nodes, { homed: axis.homed, span });
  return check.problems;
}
