import { uniqueNames } from '../bench/names';
import type { Renames } from '../bench/renames';
import { mapNames } from '../formula/names';
import type { Protocol } from '../scan/protocol';
import { withRenames as renamedProtocol } from '../scan/renames';
import { mapFormulas } from './amounts';
import { keptBy, keptIn } from './kept';
import { allSteps, mapSteps } from './outline';
import { named, type Equipment } from './equipment';
import type { Step } from './step';
import { allUses, columnUses, usesOf, type Uses } from './uses';

type Rename = (name: string) => string;

interface Renamers {
  channel: Rename;
  output: Rename;
  axis: Rename;
  kept: Rename;
  inFormula: Rename;
}

function renamedStep(step: Step, to: Renamers, renames: Renames): Step {
  const kept = keptBy(step);
  const fields = {
    ...('channels' in step && { channels: step.channels.map(to.channel) }),
    ...('channel' in step && step.channel !== undefined && { channel: to.channel(step.channel) }),
    ...('output' in step && step.output !== undefined && { output: to.output(step.output) }),
    ...('axes' in step && { axes: step.axes.map(to.axis) }),
    ...('axis' in step && step.axis !== undefined && { axis: to.axis(step.axis) }),
    ...('protocol' in step && { protocol: renamedProtocol(step.protocol, renames) }),
    ...(kept && { name: to.kept(kept.name) }),
  };
  return mapFormulas({ ...step, ...fields } as Step, ({ formula, units }) => ({
    formula: mapNames(formula, to.inFormula),
    ...(units && {
      units: Object.fromEntries(Object.entries(units).map(([name, unit]) => [to.inFormula(name), unit])),
    }),
  }));
}

function renamedSteps(steps: Step[], renames: Renames, kept: ReadonlyMap<string, string>): Step[] {
  const { channels, outputs, axes } = renames;
  const driven = columnUses(steps);
  const to: Renamers = {
    channel: (name) => kept.get(name) ?? channels.get(name) ?? name,
    output: (name) => outputs.get(name) ?? name,
    axis: (name) => axes.get(name) ?? name,
    kept: (name) => kept.get(name) ?? name,
    inFormula(name) {
      if (kept.has(name)) return to.kept(name);
      if (driven.outputs.includes(name)) return to.output(name);
      return driven.axes.includes(name) ? to.axis(name) : to.channel(name);
    },
  };
  return mapSteps(steps, (step) => renamedStep(step, to, renames));
}

/** The steps with the bench's new names. A kept value whose name the bench has taken gets a number. */
export function withRenames(steps: Step[], renames: Renames): Step[] {
  const taken = [renames.channels, renames.outputs, renames.axes].flatMap((names) => [...names.values()]);
  const kept = keptIn(steps).map(({ name }) => name);
  const unique = uniqueNames([...taken, ...kept]);
  return renamedSteps(
    steps,
    renames,
    new Map(kept.map((name) => [name, taken.includes(name) ? unique(name) : name])),
  );
}

/** The steps with a kept value's new name, wherever it is kept or used. */
export function withKeptRenamed(steps: Step[], from: string, to: string): Step[] {
  const none = new Map<string, string>();
  return renamedSteps(steps, { channels: none, outputs: none, axes: none }, new Map([[from, to]]));
}

function protocolUses(protocol: Protocol): Partial<Uses> {
  const output = protocol.kind === 'wells' ? protocol.lamp?.output : protocol.trigger?.benchOutput;
  return {
    inputs: protocol.kind === 'wells' ? protocol.read : [],
    outputs: output === undefined ? [] : [output],
  };
}

/** The names in these steps that the bench does not have, as in a template or a sequence from another bench. */
export function foreignNames(steps: readonly Step[], equipment: Equipment): Uses {
  const all = allSteps(steps);
  const uses = allUses([
    columnUses(steps),
    ...all.map((step) => (step.step === 'scan' ? protocolUses(step.protocol) : { axes: usesOf(step).axes })),
  ]);
  const lacking = (key: keyof Uses): string[] =>
    uses[key].filter((name) => !named<{ name: string }>(equipment[key], name));
  return { inputs: lacking('inputs'), outputs: lacking('outputs'), axes: lacking('axes') };
}

export function hasForeignNames(steps: readonly Step[], equipment: Equipment): boolean {
  return Object.values(foreignNames(steps, equipment)).flat().length > 0;
}
