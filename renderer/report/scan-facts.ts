import type { RunDetails } from '../../shared/runs/records';
import { parseProtocol } from '../../shared/scan/protocol';
import { framesOf } from '../runs/stored-frames';
import { outcomeOf } from '../scan/hooks';
import { describeAcquisition, describeSample } from '../scan/words';

/** What was scanned, and how. Nothing for a protocol that cannot be read, which is no reason to refuse the report. */
export function scanFacts(run: RunDetails): [name: string, value: string][] {
  if (run.kind !== 'scan') return [];
  const protocol = outcomeOf(() => parseProtocol(run.recipe, `The protocol of run ${run.id}`)).value;
  if (!protocol) return [];
  const facts: [string, string][] = [
    ['Sample', describeSample(protocol)],
    ['Method', describeAcquisition(protocol)],
  ];
  if (protocol.kind === 'imaging') {
    facts.push(['Camera', protocol.camera.name]);
    const frames = outcomeOf(() => framesOf(run)).value;
    if (frames) facts.push(['Frames', frames.progress]);
  }
  return facts;
}
