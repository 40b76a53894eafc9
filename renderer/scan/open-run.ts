import type { RunDetails } from '../../shared/runs/records';
import { parseProtocol, type Protocol } from '../../shared/scan/protocol';
import { api } from '../api';
import { navigate } from '../navigation';
import { takeProtocol } from './actions';
import { loadScan, useScan } from './store';

/** Labels and an analysis may have been added to the finished run. */
async function withLaterEdits(protocol: Protocol, runId: number): Promise<Protocol> {
  if (protocol.kind !== 'wells') return protocol;
  const { labels, analysis } = await api.analysis.setup(runId);
  return { ...protocol, labels: labels.wells.length > 0 ? labels : undefined, analysis };
}

/** Shows a stored run's protocol at the Review step. Nothing moves until the user starts it there. */
export async function openScanFromRun(
  { id, recipe }: RunDetails,
  { resume }: { resume: boolean },
): Promise<void> {
  const stored = parseProtocol(recipe, `The protocol of run ${id}`);
  const protocol = resume ? stored : await withLaterEdits(stored, id);
  await loadScan();
  takeProtocol(protocol, 'Review');
  useScan.setState({ resumeId: resume ? id : undefined });
  navigate('scan');
}
