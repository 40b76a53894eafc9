import type { Step } from './sequence';

export interface Uses {
  inputs: string[];
  outputs: string[];
  axes: string[];
}

/** What one step names itself. The steps inside it, and a scan's protocol, are not looked into. */
export function usesOf(step: Step): Uses {
  const one = (name: string | undefined): string[] => (name === undefined ? [] : [name]);
  return {
    inputs: 'channels' in step ? step.channels : one('channel' in step ? step.channel : undefined),
    outputs: one('output' in step ? step.output : undefined),
    axes: 'axes' in step ? step.axes : one('axis' in step ? step.axis : undefined),
  };
}

export function allUses(uses: readonly Partial<Uses>[]): Uses {
  const all = (key: keyof Uses): string[] => [...new Set(uses.flatMap((use) => use[key] ?? []))];
  return { inputs: all('inputs'), outputs: all('outputs'), axes: all('axes') };
}
