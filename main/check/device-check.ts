import { version } from '../../package.json';
import {
  isOpenStep,
  type CheckFile,
  type CheckState,
  type CheckStep,
  type WireChunk,
} from '../../shared/bench/check';
import type { BenchConfig } from '../../shared/bench/config';
import { isAt, mapPlaced, type DevicePlace } from '../../shared/bench/edits';
import { PROTOCOL_INFO, roleOf } from '../../shared/bench/protocols';
import { BenchlineError, hasCode, messageOf } from '../../shared/errors';
import type { Bench } from '../bench/bench';
import { Emitter } from '../emitter';
import { identifyModule, moduleSteps } from './module-steps';
import { identifyStage, stageSteps } from './stage-steps';
import type { StepPlan } from './step';

const LABEL = 'the check of a device';
const ROLES = {
  io: { identify: identifyModule, steps: moduleSteps },
  motion: { identify: identifyStage, steps: stageSteps },
};

interface Entry {
  plan: StepPlan;
  status: CheckStep['status'];
  found?: string;
  wire: WireChunk[];
}

function shown({
  plan: { id, title, instruction, button, question, remedy },
  status,
  found,
}: Entry): CheckStep {
  return { id, title, instruction, button, question, remedy, status, found };
}

/** What it takes to drive this one device, and nothing else of the user's. */
function benchOf(config: BenchConfig, place: DevicePlace): BenchConfig {
  const { format, version, profiles, products } = config;
  const placed = mapPlaced(config, (items) => items.filter((item) => isAt(item, place)));
  return {
    format,
    version,
    name: 'Checked device',
    lines: config.lines.filter(({ name }) => name === place.line),
    ...placed,
    inputs: placed.inputs.map((input) => ({ ...input, alarm: undefined })),
    positions: [],
    profiles: profiles?.filter(({ name }) => name === placed.modules[0]?.profile),
    products,
  };
}

/**
 * "Check this device": takes one device of the open bench through its steps, in order, and keeps each step's bytes.
 * It works through the bench, so soft limits, alarms and Stop all hold as ever.
 */
export class DeviceCheck {
  readonly changed = new Emitter();
  readonly #entries: Entry[] = [];

  constructor(
    readonly bench: Bench,
    readonly place: DevicePlace,
    private readonly options = { readsByItself: true },
  ) {
    const line = bench.line(place.line);
    const role = ROLES[roleOf(line.config.protocol)];
    this.#add({
      id: 'identify',
      // A profile's name is the user's choice, which the device has not confirmed.
      title: PROTOCOL_INFO[line.config.protocol].profileKind
        ? 'Answers through its profile'
        : 'Says what it is',
      question: 'Is that the model on its label?',
      remedy: 'Check its port, power, address and baud rate.',
      halts: true,
      run: async () => {
        // The line is opened afresh, so that the file has all that the device says about itself.
        await line.reopen();
        const found = await role.identify(bench, place);
        this.#entries.length = 1;
        this.#add(...role.steps(bench, place));
        return found;
      },
    });
  }

  get state(): CheckState {
    return { place: this.place, steps: this.#entries.map(shown) };
  }

  /**
   * Runs the step whose turn it is, then each that follows and only reads. Resolves when the user is needed.
   * A read can be made again while its question is open.
   */
  async run(id: string): Promise<void> {
    const entry = this.#turnOf(id, 'waiting', ...(this.#next?.plan.button ? [] : (['asking'] as const)));
    this.bench.activities.assertIdle({ manualToo: true });
    const { axes } = this.bench.config;
    const owned = entry.plan.ownsNothing ? [] : axes.filter((axis) => isAt(axis, this.place));
    const activity = this.bench.activities.begin({
      kind: 'manual',
      label: LABEL,
      axes: owned.map(({ name }) => name),
    });
    const stopRecording = this.#record(entry);
    this.#show(entry, 'running', undefined);
    try {
      const found = await entry.plan.run(activity);
      this.#show(entry, entry.plan.question ? 'asking' : 'pass', found);
    } catch (error) {
      this.#show(entry, hasCode(error, 'aborted') ? 'waiting' : 'fail', messageOf(error));
    } finally {
      stopRecording();
      activity.end();
    }
    if (entry.status !== 'waiting') await this.#goOn();
  }

  /** The user's word on whether the step went as it should. */
  async answer(id: string, asExpected: boolean): Promise<void> {
    const entry = this.#turnOf(id, 'asking');
    this.#show(entry, asExpected ? 'pass' : 'fail', entry.found);
    await this.#goOn();
  }

  async skip(id: string): Promise<void> {
    const entry = this.#turnOf(id, 'waiting', 'asking');
    this.#show(entry, 'skipped', entry.found);
    await this.#goOn();
  }

  stop(): Promise<void> {
    return this.bench.activities.abort('It was stopped.', ({ label }) => label === LABEL);
  }

  /** Resolves with what could not be made safe. The check can be taken up again afterwards. */
  async leave(): Promise<string[]> {
    await this.stop();
    const switched = this.#entries.flatMap(({ plan, wire }) => (wire.length > 0 && plan.switches) || []);
    const isFree = (name: string): boolean =>
      !this.bench.activities.list().some(({ outputs }) => outputs.includes(name));
    return this.bench.io.applySafeStates(switched.filter(isFree));
  }

  file(): CheckFile {
    return {
      format: 'benchline-check',
      version: 1,
      appVersion: version,
      system: `${process.platform} ${process.arch}`,
      savedAt: new Date(this.bench.clock.wallMs()).toISOString(),
      simulated: this.bench.simulated,
      bench: benchOf(this.bench.config, this.place),
      place: this.place,
      steps: this.#entries.map((entry) => ({ ...shown(entry), wire: entry.wire })),
    };
  }

  #add(...plans: StepPlan[]): void {
    this.#entries.push(...plans.map((plan): Entry => ({ plan, status: 'waiting', wire: [] })));
  }

  get #next(): Entry | undefined {
    return this.#entries.find((entry) => isOpenStep(shown(entry)));
  }

  #turnOf(id: string, ...statuses: CheckStep['status'][]): Entry {
    const entry = this.#next;
    if (entry?.plan.id === id && statuses.includes(entry.status)) return entry;
    throw new BenchlineError('in-use', 'The check has moved on from that step.');
  }

  async #goOn(): Promise<void> {
    const next = this.#next;
    if (this.options.readsByItself && next?.status === 'waiting' && !next.plan.button)
      await this.run(next.plan.id);
  }

  #record(entry: Entry): () => void {
    const { clock } = this.bench;
    const startMs = clock.nowMs();
    entry.wire = [];
    return this.bench.line(this.place.line).traffic.on(({ direction, bytes }) => {
      const ms = Math.round((clock.nowMs() - startMs) * 10) / 10;
      entry.wire.push([ms, direction, Buffer.from(bytes).toString('latin1')]);
    });
  }

  #show(entry: Entry, status: CheckStep['status'], found: string | undefined): void {
    Object.assign(entry, { status, found });
    if (status === 'fail' && entry.plan.halts)
      for (const later of this.#entries) if (later.status === 'waiting') later.status = 'skipped';
    this.changed.emit();
  }
}
