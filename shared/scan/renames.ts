import type { Renames } from '../bench/renames';
import type { Protocol } from './protocol';

/** The same scan, under the bench's new names for its channels and outputs. */
export function withRenames(protocol: Protocol, { channels, outputs }: Renames): Protocol {
  const channel = (name: string): string => channels.get(name) ?? name;
  const output = (name: string): string => outputs.get(name) ?? name;
  if (protocol.kind === 'imaging') {
    const { trigger } = protocol;
    if (trigger?.benchOutput === undefined) return protocol;
    return { ...protocol, trigger: { ...trigger, benchOutput: output(trigger.benchOutput) } };
  }
  const { read, lamp, analysis } = protocol;
  return {
    ...protocol,
    read: read.map(channel),
    ...(lamp && { lamp: { ...lamp, output: output(lamp.output) } }),
    ...(analysis && { analysis: { ...analysis, channel: channel(analysis.channel) } }),
  };
}
