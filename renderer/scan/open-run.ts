import type { RunDetails } from '../../shared/runs/records';
import { parseProtocol } from '../../shared/scan/protocol';
import { navigate } from '../navigation';
import { attempt } from '../notices';
import { useTags } from '../runs/TagFields';
import { takeProtocol } from './actions';
import { loadScan, useScan } from './store';

async function open(
  { id, recipe, operator = '', sampleId = '' }: RunDetails,
  resume: boolean,
): Promise<void> {
  const protocol = parseProtocol(recipe, `The protocol of run ${id}`);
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
