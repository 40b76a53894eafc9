import { BenchlineError } from '../../shared/errors';
import type { RunReading } from '../../shared/runs/records';
import { formatDuration } from '../../shared/runs/time';
import type { Protocol } from '../../shared/scan/protocol';
import { innerNodes, type StepNode } from '../../shared/sequence/outline';
import type { Condition, StepOf } from '../../shared/sequence/sequence';
import type { Lap } from '../../shared/sequence/state';
import { conditionWords, limitWords, withUnit } from '../../shared/sequence/words';
import type { Activity } from '../bench/activities';
import type { Bench } from '../bench/bench';
import { sleep } from '../clock';
import type { RunWriter } from '../runs/writer';
import type { SequenceReader } from './readings';

/** A digital input answers in a millisecond, and watching it that closely would only fill the store. */
const WATCH_INTERVAL_MS = 50;
/** A lap that waits for nothing must still let Stop all in. */
const SHORTEST_LAP_MS = 1;

/** What the steps need from the run that they are part of. */
export interface StepHost {
  bench: Bench;
  run: RunWriter;
  reader: SequenceReader;
  use: { activity: Activity; signal: AbortSignal };
  /** Comes before every step, and holds while the run is paused. Says whether it held. */
  checkpoint(number: string, laps: Lap[]): Promise<boolean>;
  ask(question: string): Promise<string>;
  scan(protocol: Protocol): Promise<void>;
  countCheck(passed: boolean): void;
}

/** Ends a sequence early and in good order: it has done its job, and the verdict is "fail". */
export class CheckFailed extends Error {}

function holds({ is, value: limit = 0 }: Condition, value: number): boolean {
  return { above: value > limit, below: value < limit, on: value !== 0, off: value === 0 }[is];
}

/** Carries out a sequence's steps. */
export class StepRunner {
  /** What the Read steps just before gave. An If decides on that, so that the CSV shows the number that decided. */
  readonly #justRead = new Map<string, RunReading>();
  #laps: Lap[] = [];

  constructor(private readonly host: StepHost) {}

  async runAll(nodes: readonly StepNode[]): Promise<void> {
    for (const node of nodes) {
      const held = await this.host.checkpoint(node.number, this.#laps);
      if (held || (node.step.step !== 'read' && node.step.step !== 'if')) this.#justRead.clear();
      await this.#run(node);
    }
  }

  async #run(node: StepNode): Promise<unknown> {
    const { step } = node;
    const { bench, use, reader, run } = this.host;
    switch (step.step) {
      case 'read':
        return (await reader.read(step.channels)).forEach((reading) =>
          this.#justRead.set(reading.channel, reading),
        );
      case 'set':
        return bench.io.setOutput(step.output, step.value, use);
      case 'wait':
        return sleep(bench.clock, step.seconds * 1000, use.signal);
      case 'wait-until':
        return this.#waitUntil(step, node.number);
      case 'if':
        return this.runAll(innerNodes(node, (await this.#decide(step)) ? 'then' : 'else'));
      case 'repeat':
        return this.#loop(node, step.times, step.seconds);
      case 'sweep':
        return this.#loop(node, step.points, undefined, (index) => this.#sweepTo(step, index));
      case 'move':
        return bench.axes.get(step.axis)[step.relative ? 'moveBy' : 'moveTo'](step.position, use);
      case 'home':
        return bench.axes.home([...new Set(step.axes)], use);
      case 'scan':
        return this.host.scan(step.protocol);
      case 'ask': {
        const answer = (await this.host.ask(step.message)).trim();
        return run.addEvent(
          'step',
          `Asked "${step.message}": ${answer ? `answered "${answer}"` : 'confirmed'}.`,
        );
      }
      case 'check':
        return this.#check(step, node.number);
      default:
        // Without this, a new kind of step would compile and be skipped.
        return step satisfies never;
    }
  }

  async #decide(condition: Condition): Promise<boolean> {
    const { channel } = condition;
    const reading = this.#justRead.get(channel) ?? (await this.host.reader.read([channel]))[0];
    if (typeof reading?.value === 'number') return holds(condition, reading.value);
    throw new BenchlineError('device-fault', `"${channel}" gave no reading to decide on: ${reading?.reason}`);
  }

  async #waitUntil(step: StepOf<'wait-until'>, number: string): Promise<void> {
    const { bench, reader, run, use } = this.host;
    const { clock } = bench;
    const endMs = clock.nowMs() + step.timeoutS * 1000;
    for (;;) {
      const nextMs = clock.nowMs() + WATCH_INTERVAL_MS;
      const [reading] = await reader.read([step.channel]);
      if (typeof reading?.value === 'number' && holds(step, reading.value)) return;
      if (clock.nowMs() < endMs) {
        await sleep(clock, Math.max(0, nextMs - clock.nowMs()), use.signal);
        continue;
      }
      const unit = reader.unitOf(step.channel);
      const text = `"${step.channel}" was not ${conditionWords(step, unit)} within ${formatDuration(step.timeoutS)}. Its last reading was ${this.#shown(reading)}.`;
      if (step.onTimeout !== 'continue') throw new BenchlineError('device-fault', text);
      return run.addEvent('step', `Step ${number}: ${text}`, step.channel);
    }
  }

  async #loop(
    node: StepNode,
    of?: number,
    forS = Infinity,
    beginLap?: (index: number) => Promise<unknown>,
  ): Promise<void> {
    const { bench, use } = this.host;
    const outer = this.#laps;
    const endMs = bench.clock.nowMs() + forS * 1000;
    for (let index = 0; index < (of ?? Infinity) && bench.clock.nowMs() < endMs; index++) {
      this.#laps = [...outer, { number: node.number, lap: index + 1, of }];
      if (beginLap && index > 0) await this.host.checkpoint(node.number, this.#laps);
      const startMs = bench.clock.nowMs();
      await beginLap?.(index);
      await this.runAll(innerNodes(node));
      this.#justRead.clear();
      if (bench.clock.nowMs() - startMs < SHORTEST_LAP_MS)
        await sleep(bench.clock, SHORTEST_LAP_MS, use.signal);
    }
    this.#laps = outer;
  }

  #sweepTo({ axis, output = '', from, to, points }: StepOf<'sweep'>, index: number): Promise<unknown> {
    const { bench, use } = this.host;
    // The last point is `to` itself: rounding could put it just beyond a limit.
    const value = index === points - 1 ? to : from + ((to - from) * index) / (points - 1);
    return axis === undefined
      ? bench.io.setOutput(output, value, use)
      : bench.axes.get(axis).moveTo(value, use);
  }

  async #check(step: StepOf<'check'>, number: string): Promise<void> {
    const { reader, run } = this.host;
    const { channel, low = -Infinity, high = Infinity } = step;
    const passes = ([reading]: RunReading[]): boolean =>
      typeof reading?.value === 'number' && reading.value >= low && reading.value <= high;
    const words = (readings: RunReading[]): string =>
      `Check ${number} ${passes(readings) ? 'passed' : 'failed'}: ${channel} is ${this.#shown(readings[0])}, and must be ${limitWords(step, reader.unitOf(channel))}.`;
    const readings = await reader.read([channel], words);
    run.addEvent('check', words(readings), channel);
    this.host.countCheck(passes(readings));
    if (!passes(readings) && step.onFail === 'stop') throw new CheckFailed(words(readings));
  }

  #shown(reading: RunReading | undefined): string {
    return typeof reading?.value === 'number'
      ? withUnit(reading.value, this.host.reader.unitOf(reading.channel))
      : 'missing';
  }
}
