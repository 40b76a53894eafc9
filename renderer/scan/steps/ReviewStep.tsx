import { Anchor, Loader, Text } from '@mantine/core';
import { IconPlayerPlay } from '@tabler/icons-react';
import { useMemo, useState, type ReactElement } from 'react';
import type { Protocol } from '../../../shared/scan/protocol';
import { api } from '../../api';
import { BusyButton } from '../../components/BusyButton';
import { NameField } from '../../components/NameField';
import { TagFields } from '../../runs/TagFields';
import { resumeStored, startScan } from '../actions';
import { unfinished } from '../edits';
import { useAnswer, useRecorded } from '../hooks';
import { Hint, Notice, Panel } from '../parts';
import { SampleMap } from '../SampleMap';
import classes from '../scan.module.css';
import { edit, goToStep, isRunning, useScan } from '../store';
import { INHERITED_FOCUS, INHERITED_ORIGIN, UNANCHORED_LIST } from '../words';
import { FrameExport } from './FrameExport';
import { InterruptedScan } from './InterruptedScan';
import { NarrowOffer } from './NarrowOffer';
import { PlanFacts } from './PlanFacts';

/** The protocol as it was when anything but its name last changed. Typing a name is no reason to plan again. */
function useIgnoringName(protocol: Protocol): Protocol {
  const [planned, setPlanned] = useState(protocol);
  const keys = Object.keys({ ...planned, ...protocol }) as (keyof Protocol)[];
  if (keys.some((key) => key !== 'name' && planned[key] !== protocol[key])) setPlanned(protocol);
  return planned;
}

export function ReviewStep(): ReactElement {
  const protocol = useScan((state) => state.protocol);
  const resumeId = useScan((state) => state.resumeId);
  const busy = useScan((state) => isRunning(state.run));
  const resuming = resumeId !== undefined;
  const originInherited = useRecorded('origin').inherited;
  const focusInherited = useRecorded('focus').inherited;
  const todo = useMemo(() => unfinished(protocol), [protocol]);
  const planned = useIgnoringName(protocol);
  const answer = useAnswer(api.scan.preview, todo ? undefined : planned);
  const preview = answer?.value;
  const warnings = [
    ...(originInherited && !resuming ? [INHERITED_ORIGIN] : []),
    ...(focusInherited && !resuming ? [INHERITED_FOCUS] : []),
    ...(protocol.positions && !protocol.anchor ? [UNANCHORED_LIST] : []),
    ...(preview?.warnings.filter((warning) => !preview.refusal?.includes(warning)) ?? []),
  ];
  return (
    <>
      <Panel title="The plan">
        {todo && <Hint>The plan appears here once the set-up is complete.</Hint>}
        {!todo && !answer && <Loader size="sm" role="progressbar" aria-label="Planning" />}
        {preview && <PlanFacts protocol={protocol} preview={preview} resuming={resuming} />}
        <Notice kind="info">{preview?.imaging?.cameraTurn}</Notice>
        {!resuming && (
          <>
            {protocol.kind === 'wells' && <NarrowOffer {...protocol} />}
            <NameField label="Name" value={protocol.name} onChange={(name) => edit({ name })} />
            <TagFields kind="scan" />
          </>
        )}
      </Panel>
      <Panel size="wide">
        <SampleMap label="The path of the scan" protocol={protocol} preview={preview} showPath />
      </Panel>
      <Panel size="narrow" title="Ready to scan?">
        {todo && (
          <Notice kind="problem">
            {todo[0]}{' '}
            <Anchor component="button" inherit underline="always" onClick={() => goToStep(todo[1])}>
              Go to the {todo[1]} step
            </Anchor>
          </Notice>
        )}
        <Notice kind="problem">{answer?.problem ?? preview?.refusal}</Notice>
        <Notice kind="info">
          {resuming &&
            `Run ${resumeId} goes on from its first unread well. Check that the plate has not been moved.`}
        </Notice>
        {!resuming && !busy && <InterruptedScan />}
        <Notice kind="info">{busy && 'A scan is running. This one can start when that has ended.'}</Notice>
        {warnings.map((warning) => (
          <Notice key={warning} kind="warning">
            {warning}
          </Notice>
        ))}
        {preview && !preview.refusal && warnings.length === 0 && (
          <Hint>The whole path lies within the stage's travel and soft limits.</Hint>
        )}
        <div className={classes.start}>
          {warnings.length > 1 && (
            <Text size="sm" fw={600} mb={4}>
              Read all {warnings.length} warnings first.
            </Text>
          )}
          <BusyButton
            fullWidth
            size="md"
            leftSection={<IconPlayerPlay size={18} aria-hidden />}
            disabled={!preview || preview.refusal !== undefined || busy}
            work={() => (resuming ? resumeStored(resumeId) : startScan(protocol))}
            failure="The scan did not start"
          >
            {resuming ? 'Resume run' : 'Start scan'}
          </BusyButton>
        </div>
        {preview?.imaging && <FrameExport protocol={protocol} />}
      </Panel>
    </>
  );
}
