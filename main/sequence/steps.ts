import { limitProblem } from '../../shared/bench/axis-state';
import { BenchlineError } from '../../shared/errors';
import { parseNumber } from '../../shared/numbers';
import type { RunReading } from '../../shared/runs/records';
import { innerNodes, type StepNode } from '../../shared/sequence/outline';
import { mapSettings } from '../../shared/sequence/scan-settings';
import { settingsWords, withSettings } from '../../shared/sequence/scan-step';
import type { Lap } from '../../shared/sequence/state';
import type { Amount, Condition, StepKind, StepOf } from '../../shared/sequence/step';
import { sleep } from '../clock';
import { bounded, check, holds, testPart, waitUntil } from './judging';
import { NoMoreParts, type StepHost } from './step-host';

/** A lap that waits for nothing must still let Stop all in. */
const SHORTEST_LAP_MS = 1;

/** Steps that change the conditions, and so end one timed stretch and begin the next. */
const ACTING: readonly StepKind[] = ['set', 'move', 'home', 'scan', 'ask'];

/** Carries out a sequence's steps. */
export class StepRunner {
  /** What the Read steps just before gave. An If decides on that, so that the CSV shows the number that decided. */
  readonly #justRead = new Map<string, RunReading>();
  #laps: Lap[] = [];

  constructor(private readonly host: StepHost) {}

  async runAll(nodes: readonly StepNode[]): Promise<void> {
    for (const node of nodes) {
      const held = await this.host.checkpoint(node, this.#laps);
      if (held || (node.step.step !== 'read' && node.step.step !== 'if')) this.#justRead.clear();
      const acts = ACTING.includes(node.step.step);
      if (acts) this.#act();
      await this.#run(node);
      if (acts) this.host.reader.noteChange(`step ${node.number}`);
    }
  }

  #act(): void {
    const { timed, outputs } = this.host;
    if (outputs.live().length > 0) timed.rely();
    timed.restart();
  }

  async #run(node: StepNode): Promise<unknown> {
    const { step } = node;
    const { host } = this;
    const { use, reader, timed } = host;
    switch (step.step) {
      case 'read':
        return (await reader.read(step.channels)).readings.forEach((reading) =>
          this.#justRead.set(reading.channel, reading),
        );
      case 'set':
        return host.outputs.set(
          step.output,
          typeof step.value === 'boolean' ? step.value : await this.#number(step.value),
        );
      case 'wait':
        return timed.wait(bounded('seconds', await this.#number(step.seconds)), node.number, use.signal);
      case 'wait-until':
        return waitUntil(host, step, node.number);
      case 'if':
        return this.runAll(innerNodes(node, (await this.#decide(step)) ? 'then' : 'else'));
      case 'repeat':
        return this.#repeat(node, step);
      case 'sweep':
        return this.#sweep(node, step);
      case 'move':
        return this.#move(step);
      case 'home':
        return this.#home([...new Set(step.axes)]);
      case 'scan':
        return this.#scan(step);
      case 'remember':
        return this.#remember(step);
      case 'ask':
        return this.#ask(step);
      case 'check':
        return check(host, step, node.number);
      case 'part':
        return this.#testPart(node, step);
      default:
        // Without this, a new kind of step would compile and be skipped.
        return step satisfies never;
    }
  }

  async #number(amount: Amount): Promise<number> {
    return (await this.host.reader.read([], [amount])).number(amount);
  }

  async #move({ axis: name, position, relative }: StepOf<'move'>): Promise<void> {
    const { bench, use, placed } = this.host;
    const axis = bench.axes.get(name);
    const value = await this.#number(position);
    placed.note(name, await (relative ? axis.moveBy(value, use) : axis.moveTo(value, use)));
  }

  async #home(names: string[]): Promise<void> {
    const { bench, use, placed } = this.host;
    const reached = await bench.axes.home(names, use);
    names.forEach((name, index) => placed.note(name, reached[index] ?? 0));
  }

  async #scan({ protocol, settings }: StepOf<'scan'>): Promise<void> {
    const { bench, reader, placed } = this.host;
    const snapshot = await reader.read([], Object.values(settings ?? {}));
    const values = mapSettings(settings, (amount) => snapshot.number(amount));
    placed.forget();
    await this.host.scan(withSettings(protocol, values), settingsWords(protocol, values, bench.io.outputs()));
  }

  async #remember({ name, value }: StepOf<'remember'>): Promise<void> {
    const { reader, timed } = this.host;
    const snapshot = await reader.take([], [value], { judged: true });
    if (snapshot.atMs !== undefined) timed.rely();
    if (snapshot.result(value).value === null) reader.addRow({ readings: snapshot.readings }, snapshot.atMs);
    await reader.keep(name, snapshot.number(value), snapshot);
  }

  async #ask(step: StepOf<'ask'>): Promise<void> {
    const { reader, run } = this.host;
    const { message, name, unit, for: kind = 'confirmation' } = step;
    const limits = await reader.read([], [step.low, step.high]);
    const [low, high] = [step.low, step.high].map((limit) =>
      limit === undefined ? undefined : limits.number(limit),
    );
    const answer = (await this.host.ask(message, { kind, unit, low, high })) ?? '';
    this.host.placed.forget();
    run.addEvent('step', `Asked "${message}": ${answer ? `answered "${answer}"` : 'confirmed'}.`);
    if (name === undefined) return;
    const value = kind === 'number' ? parseNumber(answer) : undefined;
    if (value === undefined) reader.kept.set(name, answer);
    else await reader.keep(name, value);
  }

  async #decide({ channel, is, value: threshold = 0 }: Condition): Promise<boolean> {
    this.host.timed.rely();
    const earlier = this.#justRead.get(channel);
    const snapshot = await this.host.reader.read(earlier ? [] : [channel], [threshold]);
    const reading = earlier ?? snapshot.named(channel);
    if (reading.value !== null) return holds(is, reading.value, snapshot.number(threshold));
    throw new BenchlineError('device-fault', `"${channel}" gave no reading to decide on: ${reading.reason}`);
  }

  async #testPart(node: StepNode, step: StepOf<'part'>): Promise<void> {
    const laps = this.#laps;
    const mayFinish = laps.length > 0 && laps.at(-1)?.of === undefined;
    await testPart(this.host, step, { mayFinish, runSteps: () => this.runAll(innerNodes(node)) });
    this.#justRead.clear();
  }

  async #repeat(node: StepNode, { times, seconds }: StepOf<'repeat'>): Promise<void> {
    const of = times === undefined ? undefined : bounded('times', await this.#number(times));
    const forS = seconds === undefined ? undefined : bounded('seconds', await this.#number(seconds));
    if (forS !== undefined) this.host.timed.give(forS, node.number);
    return this.#loop(node, of, forS);
  }

  /** Both ends are checked before the first point, since formulas give them only now. */
  async #sweep(node: StepNode, step: StepOf<'sweep'>): Promise<void> {
    const { bench, reader, outputs } = this.host;
    const snapshot = await reader.read([], [step.from, step.to, step.points]);
    const [from, to] = [snapshot.number(step.from), snapshot.number(step.to)];
    const points = bounded('points', snapshot.number(step.points));
    const { output = '' } = step;
    const axis = step.axis === undefined ? undefined : bench.axes.get(step.axis);
    const description = await axis?.describe();
    for (const end of [from, to]) {
      if (!description) bench.io.checkOutput(output, end);
      const problem = description && limitProblem(description, end);
      if (problem) throw new BenchlineError('out-of-range', problem);
    }
    return this.#loop(node, points, undefined, async (index) => {
      // The last point is `to` itself: rounding could put it just beyond a limit.
      const value = index === points - 1 ? to : from + ((to - from) * index) / (points - 1);
      this.#act();
      if (axis) await this.#move({ step: 'move', axis: axis.name, position: value });
      else await outputs.set(output, value);
      reader.noteChange('this point of the sweep', { isNewItem: true });
    });
  }

  async #loop(
    node: StepNode,
    of?: number,
    forS = Infinity,
    beginLap?: (index: number) => Promise<unknown>,
  ): Promise<void> {
    const { bench, use, timed } = this.host;
    const outer = this.#laps;
    // A pause must not use up the time in which the laps were to be done.
    const runningS = (): number => bench.clock.nowMs() / 1000 - timed.pausedS;
    const endS = runningS() + forS;
    try {
      for (let index = 0; index < (of ?? Infinity) && runningS() < endS; index++) {
        this.#laps = [...outer, { number: node.number, lap: index + 1, of }];
        if (beginLap && index > 0) await this.host.checkpoint(node, this.#laps);
        const startMs = bench.clock.nowMs();
        await beginLap?.(index);
        await this.runAll(innerNodes(node));
        this.#justRead.clear();
        if (bench.clock.nowMs() - startMs < SHORTEST_LAP_MS)
          await sleep(bench.clock, SHORTEST_LAP_MS, use.signal);
      }
    } catch (error) {
      if (!(error instanceof NoMoreParts)) throw error;
    } finally {
      this.#laps = outer;
    }
  }
}
