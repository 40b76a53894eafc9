import { Bench } from '../../../main/bench/bench';
import { demoOptions } from '../../../main/bench/demo';
import { startSequence } from '../../../main/sequence/start-sequence';
import { DemoWorld } from '../../../main/simulator/demo-bench';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { benchSchema } from '../../../shared/bench/config';
import { parseSequence } from '../../../shared/sequence/sequence';
import { closeAfterTest } from '../../support/wires';
import { csvRecords, csvText, openStore } from '../runs/support';

export const RELAY = { lamp: 0, pump: 1, valve: 3 };
export const VOLTS = { pressure: 2, 'gauge 1': 3 };

export const f = (formula) => ({ formula });
export const read = (...channels) => ({ step: 'read', channels });
export const set = (output, value) => ({ step: 'set', output, value });
export const wait = (seconds) => ({ step: 'wait', seconds });
export const repeat = (times, ...steps) => ({ step: 'repeat', times, steps });
export const part = (...steps) => ({ step: 'part', steps });
export const remember = (name, formula, unit?) => ({ step: 'remember', name, value: f(formula), unit });
export const sequenceOf = (steps) => parseSequence({ format: 'benchline-sequence', version: 1, steps });

/** The demo bench on a virtual clock. `edits` has more fields for its inputs and axes, by name. */
export async function demo(edits = {}, more = {}) {
  const clock = new VirtualClock();
  const world = new DemoWorld(clock);
  const edited = (items) => items.map((item) => ({ ...item, ...edits[item.name] }));
  const { inputs, axes } = world.config;
  const config = benchSchema.parse({ ...world.config, inputs: edited(inputs), axes: edited(axes), ...more });
  const bench = closeAfterTest(await Bench.open(config, demoOptions(world)));
  const store = openStore();
  const switched: string[] = [];
  world.relays.outputChanged.on(({ channel, value }) => {
    switched.push(`${Object.keys(RELAY).find((name) => RELAY[name] === channel)} ${value ? 'on' : 'off'}`);
  });
  const start = (steps, options = {}) =>
    startSequence(bench, store, Array.isArray(steps) ? sequenceOf(steps) : steps, options);
  const rows = async (id = 1) => csvRecords(await csvText(store, id));
  const run = async (steps, options = {}) => (await start(steps, options)).done;
  return { bench, world, clock, store, switched, start, run, rows };
}

export function reached(running, holds) {
  return new Promise<void>((resolve) => {
    if (holds(running.state)) resolve();
    running.changed.on((state) => holds(state) && resolve());
  });
}

/** Gives these answers in turn, and then says that there are no more parts. */
export function answering(running, answers: string[]) {
  let answeredId;
  running.changed.on(({ wanted }) => {
    if (!wanted || wanted.id === answeredId) return;
    answeredId = wanted.id;
    if (answers.length > 0) running.answer(answers.shift());
    else running.finishParts();
  });
  return running.done;
}
