import type { Sequence } from '../../shared/sequence/sequence';
import { Bench } from '../bench/bench';
import type { RunStore } from '../runs/store';
import { simulatedPorts } from '../simulator/simulated-ports';
import { createTwin } from '../simulator/twin';
import type { SequenceRun } from './sequence-run';
import { startSequence, type StartOptions } from './start-sequence';

/** A simulated bench with the same names, models, ranges and limits. Nothing is sent to the real one. */
export async function openTwin(bench: Bench): Promise<Bench> {
  const { clock } = bench;
  const { config, wires } = createTwin(clock, {
    config: bench.config,
    modules: bench.io.modules(),
    axes: bench.axes.states(),
  });
  return Bench.open(config, { clock, ports: simulatedPorts(wires), simulated: true });
}

/** Tries a sequence on the bench's twin. It counts as running on the bench itself, so that Stop all ends it. */
export async function startOnTwin(
  bench: Bench,
  store: RunStore,
  sequence: Sequence,
  options: StartOptions = {},
): Promise<SequenceRun> {
  const activity = bench.activities.begin({
    kind: 'sequence',
    label: `the sequence "${sequence.name}" on the simulator`,
  });
  let twin: Bench | undefined;
  const close = async (): Promise<void> => {
    await twin?.close();
    activity.end();
  };
  try {
    twin = await openTwin(bench);
    const running = await startSequence(twin, store, sequence, {
      ...options,
      home: true,
      signal: activity.signal,
    });
    void running.done.then(close);
    return running;
  } catch (error) {
    await close();
    throw error;
  }
}
