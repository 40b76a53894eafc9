import { slotLabel } from '../../shared/bench/channel-slots';
import { isAt, type DevicePlace } from '../../shared/bench/edits';
import type { OutputValue } from '../../shared/bench/io-config';
import type { ChannelSpec, OutputState } from '../../shared/bench/io-state';
import { findNamed } from '../../shared/bench/names';
import { outputWords } from '../../shared/bench/output-words';
import { BenchlineError } from '../../shared/errors';
import type { Bench } from '../bench/bench';
import type { IoDevice } from '../instruments/io';
import { steadyLinkStep, type StepPlan } from './step';

/** Of an analog output's range: enough to show on a meter, and little enough to be harmless as a rule. */
const TRIAL_SHARE = 0.1;

function inWords(value: OutputValue | undefined, { unit = '' }: Pick<ChannelSpec, 'unit'>): string {
  return value === undefined ? 'not known' : outputWords(value, unit);
}

function withDevice<T>(bench: Bench, place: DevicePlace, work: (device: IoDevice) => Promise<T>): Promise<T> {
  const module = bench.io.moduleAt(place.line, place.address);
  if (!module)
    throw new BenchlineError('unknown-name', `The bench has no module at address ${place.address}.`);
  return module.link.use(work, { insist: true });
}

export async function identifyModule(bench: Bench, place: DevicePlace): Promise<string> {
  const description = await withDevice(bench, place, async (device) => device.description);
  const { label, firmware } = bench.io.modules().find((module) => isAt(module, place)) ?? {};
  return [label, firmware && `firmware ${firmware}`, description].filter(Boolean).join(', ');
}

function trialValue({ kind, value, range }: OutputState): OutputValue | undefined {
  if (kind === 'relay') return !value;
  if (!range) return undefined;
  const from = Math.max(range[0], Math.min(0, range[1]));
  const stride = TRIAL_SHARE * (range[1] - from);
  const [near = from, far] = [1, 2].map((count) => Number((from + count * stride).toPrecision(3)));
  return Math.abs(near - Number(value)) < stride / 2 ? far : near;
}

function outputSteps(bench: Bench, output: OutputState): StepPlan[] {
  const { name, kind, value: before } = output;
  const trial = trialValue(output);
  if (trial === undefined || before === null) return [];
  return [trial, before].map((value, index): StepPlan => {
    const words = inWords(value, output);
    const action = kind === 'relay' ? `Switch "${name}" ${words}` : `Set "${name}" to ${words}`;
    return {
      id: `${index === 0 ? 'change' : 'restore'} ${name}`,
      title: index === 0 ? `"${name}" changes` : `"${name}" changes back`,
      instruction: 'Make sure that this can do no harm. Otherwise skip it.',
      button: action,
      question:
        kind === 'relay'
          ? `Did what is wired to "${name}" go ${words}, and nothing else change?`
          : `Does a meter on "${name}", or its display, show ${words}?`,
      remedy: 'Check its channel number, which counts from 0, and which terminals it is wired to.',
      switches: name,
      async run(activity) {
        await bench.io.setOutput(name, value, { activity });
        return `It reports ${inWords(await bench.io.readOutput(name, activity), output)}.`;
      },
    };
  });
}

/** Of a module that has answered. Only outputs that have a name are switched: nobody has said what the others drive. */
export function moduleSteps(bench: Bench, place: DevicePlace): StepPlan[] {
  const { inputs = [], outputs = [] } = bench.io.moduleAt(place.line, place.address)?.link.driver ?? {};
  const readInputs: StepPlan = {
    id: 'inputs',
    title: 'Reads its inputs',
    question: 'Do the inputs that you use agree with a meter, or with what you know is on them?',
    remedy:
      "Check the channel's range in the module's settings, and its wiring. These values are before scaling.",
    run: ({ signal }) =>
      withDevice(bench, place, async (device) => {
        const { values } = await device.read(device.inputs, { fresh: true, signal });
        const lines = device.inputs.map((spec, index) => {
          const read = values[index];
          return `${slotLabel(spec)}: ${read?.value === null ? read.reason : inWords(read?.value, spec)}`;
        });
        return lines.join('\n');
      }),
  };
  const readOutputs: StepPlan = {
    id: 'outputs',
    title: 'Reports its outputs',
    question: 'Is that how they are now?',
    remedy: 'Check whether the load is on the normally open or the normally closed contact.',
    run: ({ signal }) =>
      withDevice(bench, place, async (device) => {
        const values = await device.readOutputs([...device.outputs.keys()], { signal });
        return device.outputs
          .map((spec, index) => `${slotLabel(spec)}: ${inWords(values[index], spec)}`)
          .join('\n');
      }),
  };
  const named = bench.config.outputs.filter((output) => isAt(output, place));
  return [
    steadyLinkStep((signal) => withDevice(bench, place, (device) => device.ping({ signal }))),
    ...(inputs.length > 0 ? [readInputs] : []),
    ...(outputs.length > 0 ? [readOutputs] : []),
    ...named.flatMap(({ name }) => outputSteps(bench, findNamed(bench.io.outputs(), name, 'output'))),
  ];
}
