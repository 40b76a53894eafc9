import type { Cancel } from '../../clock';
import { scalePhases, trapezoid } from '../motion/trapezoid';
import type { SimulatedAsciiAxis } from './axis';
import { assertMayMove } from './axis-commands';
import type { SimulatedIo } from './io';
import type { PathSettings, StreamAction } from './stream-actions';
import { exitSpeed, inLine, segmentBetween, type Segment, type Step } from './stream-path';
import type { Timeline } from './timeline';
import { refuse } from './words';

const DEEPEST_CALL = 4;

export interface LiveStreamHost {
  time: Timeline;
  io: SimulatedIo;
  queueDepth: number;
  bufferActions(buffer: number, axisCount: number): StreamAction[] | undefined;
}

/**
 * A queue of actions that runs on some axes of one device, and owns their paths until something else moves them.
 * `SimulatedStreams` makes one for each `setup live`, and adds the actions.
 */
export class LiveStream {
  readonly path: PathSettings;
  /** False once it is disabled or interrupted. What is queued at a disable still runs. */
  open = true;
  /** Why it raised FB. */
  failure = '-';
  #steps: Step[] = [];
  /** The last step of each command in the queue: a call takes one place, however long its buffer. */
  readonly #places = new Set<Step>();
  /** Where the queued path ends. */
  #end: number[];
  #running: Step | undefined;
  #corked = false;
  #cancelRunning: Cancel | undefined;
  readonly #listeners: Cancel[];

  constructor(
    readonly axes: readonly SimulatedAsciiAxis[],
    private readonly host: LiveStreamHost,
  ) {
    const least = (name: string): number => Math.min(...axes.map((axis) => axis.setting(name) || 2 ** 30));
    const accel = least('motion.accelonly');
    this.path = { maxspeed: least('maxspeed'), tanaccel: accel, centripaccel: accel };
    this.#end = axes.map((axis) => axis.position);
    this.#listeners = axes.map((axis) => axis.seized.on((why) => this.#interrupt(axis, why)));
  }

  cork(): void {
    if (this.#running) refuse('STATUSBUSY');
    this.#corked = true;
  }

  uncork(): void {
    this.#corked = false;
    if (!this.#running) this.#next();
  }

  close(): void {
    this.open = false;
    this.uncork();
  }

  add(action: StreamAction): void {
    this.axes.forEach(assertMayMove);
    if (this.axes.some((axis) => axis.flags.has('FB'))) refuse('BADDATA');
    if (this.#places.size >= this.host.queueDepth) refuse('AGAIN');
    if (!this.#running && this.#steps.length === 0) this.#end = this.axes.map((axis) => axis.position);
    const steps = this.#resolve(action, 0);
    if (action.kind === 'line' && steps[0]?.kind === 'fail') refuse('BADDATA');
    if (action.kind === 'call' && !this.host.bufferActions(action.buffer, this.axes.length))
      refuse('BADDATA');
    this.#steps = this.#steps.concat(steps);
    const last = steps.at(-1);
    if (last) this.#places.add(last);
    if (this.#running?.kind === 'segment') this.#extend(this.#running, steps[0]);
    else if (!this.#corked || this.#places.size >= this.host.queueDepth) this.uncork();
  }

  #resolve(action: StreamAction, depth: number): Step[] {
    if (action.kind === 'set') {
      this.path[action.name] = action.value;
      return [];
    }
    if (action.kind === 'call') {
      const actions =
        depth < DEEPEST_CALL ? this.host.bufferActions(action.buffer, this.axes.length) : undefined;
      return actions?.flatMap((each) => this.#resolve(each, depth + 1)) ?? [{ kind: 'fail', cause: 'call' }];
    }
    if (action.kind !== 'line') return [{ ...action }];
    const end = this.#end.map((from, index) => {
      const value = action.values[index];
      return value === undefined ? from : value + (action.relative ? from : 0);
    });
    if (this.axes.some((axis, index) => axis.withinLimits(end[index] ?? 0) !== end[index]))
      return [{ kind: 'fail', cause: 'limit' }];
    const segment = segmentBetween(this.#end, end, this.axes, this.path);
    this.#end = end;
    return segment.length > 0 ? [segment] : [];
  }

  /** More path has arrived, so the running segment may no longer have to end at rest. */
  #extend(running: Segment, added: Step | undefined): void {
    if (added?.kind === 'segment' && inLine(running, added)) {
      const braking = this.axes.some(({ carriage }) => {
        const { nowMs } = this.host.time;
        return Math.abs(carriage.velocityAt(nowMs + 1e-3)) < Math.abs(carriage.velocityAt(nowMs));
      });
      for (const { flags } of this.axes) flags[braking ? 'add' : 'delete']('ND');
    }
    this.#cancelRunning?.();
    this.#travel(running);
  }

  #next(): void {
    const { time, io } = this.host;
    this.#cancelRunning?.();
    for (let step = this.#take(); step; step = this.#take()) {
      if (step.kind === 'segment') return this.#travel(step);
      if (step.kind === 'output') step.change();
      else if (step.kind === 'fail') this.#fail(step.cause);
      else if (step.kind === 'wait')
        return this.#hold(time.at(time.nowMs + step.durationMs, () => this.#next()));
      else if (!step.holds()) {
        const { holds } = step;
        return this.#hold(io.changed.on(() => holds() && this.#next()));
      }
    }
    for (const axis of this.axes) if (axis.activity === 'stream') axis.rest();
    if (!this.open) this.#release();
  }

  #take(): Step | undefined {
    if (this.#running) this.#places.delete(this.#running);
    return (this.#running = this.#steps.shift());
  }

  #hold(cancel: Cancel): void {
    this.#cancelRunning = cancel;
    for (const axis of this.axes) axis.follow([], undefined);
  }

  #travel(segment: Segment): void {
    const { time } = this.host;
    const { heading, end, ramp } = segment;
    const along = (value: (axis: SimulatedAsciiAxis, index: number) => number): number =>
      Math.max(
        0,
        this.axes.reduce((sum, axis, index) => sum + value(axis, index) * (heading[index] ?? 0), 0),
      );
    const left = along(
      (axis, index) => (end[index] ?? 0) - axis.toNative(axis.carriage.positionAt(time.nowMs)),
    );
    // A moment back, since each segment is planned as if the axes stopped dead at its end.
    const entry = along((axis) => axis.carriage.velocityAt(time.nowMs - 1e-5) / axis.unit);
    const exit = Math.min(
      exitSpeed(segment, this.#steps),
      Math.sqrt(entry ** 2 + 2 * ramp.accelerationPerS2 * left),
    );
    const phases = trapezoid(left, entry, exit, ramp);
    const endMs = phases.reduce((atMs, phase) => atMs + phase.durationS * 1000, time.nowMs);
    this.#cancelRunning = time.at(endMs, () => this.#next());
    this.axes.forEach((axis, index) =>
      axis.follow(scalePhases(phases, (heading[index] ?? 0) * axis.unit), end[index]),
    );
  }

  #fail(cause: string): void {
    this.failure = cause;
    this.#steps = [];
    this.#places.clear();
    for (const axis of this.axes) axis.flags.add('FB');
  }

  #interrupt(seized: SimulatedAsciiAxis, why: 'takeover' | 'fault'): void {
    this.open = false;
    this.#running = undefined;
    this.#steps = [];
    this.#cancelRunning?.();
    this.#release();
    for (const axis of this.axes) {
      if (axis === seized || axis.activity !== 'stream') continue;
      axis.flags.add(why === 'fault' ? 'FP' : 'NI');
      axis.brake();
    }
  }

  #release(): void {
    for (const cancel of this.#listeners) cancel();
    for (const axis of this.axes) axis.flags.delete('ND');
  }
}
