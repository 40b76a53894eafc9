import { List, Text } from '@mantine/core';
import { recordingOptionsSchema } from '../../shared/runs/recording';
import type { RunDetails } from '../../shared/runs/records';
import { parseSequence } from '../../shared/sequence/sequence';
import { api } from '../api';
import { confirm } from '../components/confirm';
import { navigate } from '../navigation';
import { openScanFromRun } from '../scan/open-run';
import { load } from '../sequences/store';
import { setSampleId, tagsFor, useTags } from './TagFields';

/** Says how the bench has changed since the run, and puts its scaling back. False when the user backs out. */
async function prepareBench({ id }: RunDetails): Promise<boolean> {
  const { scaling, other } = await api.runs.differences(id);
  if (scaling.length + other.length === 0) return true;
  const agreed = await confirm({
    title: 'The bench has changed since this run',
    message: (
      <>
        <List size="sm" mah={300} style={{ overflowY: 'auto' }}>
          {[...scaling, ...other].map((text) => (
            <List.Item key={text}>{text}</List.Item>
          ))}
        </List>
        {scaling.length > 0 && (
          <Text size="sm" mt="xs">
            Going on puts the run’s scaling back into the bench. Alarm limits are converted to match.
          </Text>
        )}
      </>
    ),
    confirmLabel: scaling.length > 0 ? 'Use the run’s scaling' : 'Go on',
  });
  if (agreed && scaling.length > 0) await api.runs.restoreScaling(id);
  return agreed;
}

/** A recording begins at once. A scan or sequence moves things, so it opens ready for the user to start it. */
export async function runAgain(run: RunDetails, { resume = false } = {}): Promise<void> {
  if (!(await prepareBench(run))) return;
  if (!resume) {
    // It is made by whoever is at the bench now.
    useTags.setState(({ operator }) => ({ operator: operator || (run.operator ?? '') }));
    setSampleId(run.kind, run.sampleId ?? '');
  }
  if (run.kind === 'scan') return openScanFromRun(run, { resume });
  if (run.kind === 'sequence') {
    load(parseSequence(run.recipe, `The sequence of run ${run.id}`));
    return navigate('sequences');
  }
  const channels = run.channels.map((channel) => channel.name);
  const options = recordingOptionsSchema.parse(run.recipe);
  await api.runs.record({ ...options, ...tagsFor('log'), channels, name: run.name });
  navigate('live');
}
