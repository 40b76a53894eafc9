import type { RunDetails } from '../../shared/runs/records';
import { parseProtocol, type Protocol } from '../../shared/scan/protocol';
import { api } from '../api';
import { navigate } from '../navigation';
import { attempt } from '../notices';
import { useTags } from '../runs/TagFields';
import { takeProtocol } from './actions';
import { loadScan, useScan } from './store';

/** Labels and an analysis may have been added to the finished run. */
async function withLaterEdits(protocol: Protocol, runId: number): Promise<Protocol> {
  if (protocol.kind !== 'wells') return protocol;
  const { labels, analysis } = await api.analysis.setup(runId);
  return { ...protocol, labels: labels.wells.length > 0 ? labels : undefined, analysis };
}

async function open(
  { id, recipe, operator = '', sampleId = '' }: RunDetails,
  resume: boolean,
): Promise<void> {
  const stored = parseProtocol(recipe, `The protocol of run ${id}`);
  const protocol = resume ? stored : await withLaterEdits(stored, id);
  await loadScan();
  takeProtocol(protocol, 'Review');
  useTags.setState({ operator, sampleId });
  useScan.setState({ resumeId: resume ? id : undefined });
  navigate('scan');
}

/** Shows a stored run's protocol at the Review step. Nothing moves until the user starts it there. */
export function openScanFromRun(run: RunDetails, { resume }: { resume: boolean }): void {
  void attempt(open(run, resume));
}
