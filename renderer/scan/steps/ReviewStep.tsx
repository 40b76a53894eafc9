import { Anchor, Button, Loader } from '@mantine/core';
import { IconPlayerPlay } from '@tabler/icons-react';
import { useMemo, useState, type ReactElement } from 'react';
import { countOf } from '../../../shared/imported';
import { formatDuration } from '../../../shared/runs/time';
import { SPEED_LIMIT_WORDS } from '../../../shared/scan/imaging-speed';
import type { Protocol, Tuning } from '../../../shared/scan/protocol';
import type { ScanPreview } from '../../../shared/wizard/preview';
import { api } from '../../api';
import { attempt } from '../../notices';
import { TagFields } from '../../runs/TagFields';
import { resumeStored, startScan } from '../actions';
import { unfinished } from '../edits';
import { useAnswer, useRecorded } from '../hooks';
import { Facts, Hint, Notice, Panel } from '../parts';
import { SampleMap } from '../SampleMap';
import { edit, goToStep, isRunning, useScan } from '../store';
import {
  describeAcquisition,
  describeSample,
  formatSize,
  INHERITED_FOCUS,
  INHERITED_ORIGIN,
  short,
  UNANCHORED_LIST,
} from '../words';
import { FrameExport } from './FrameExport';
import { NameField } from './NameField';
import { NarrowOffer } from './NarrowOffer';

const FOCUS_WORDS = { plane: 'Follows a plane', curved: 'Follows a curved surface', map: 'Follows a map' };

function describeTuning({ speedMmPerS, accelerationMmPerS2, settlingMs }: Tuning): string {
  return [
    speedMmPerS && `up to ${short(speedMmPerS)} mm/s`,
    accelerationMmPerS2 && `${accelerationMmPerS2.map(short).join(' and ')} mm/s²`,
    settlingMs !== undefined && `settling ${short(settlingMs)} ms`,
  ]
    .filter(Boolean)
    .join(', ');
}

function PlanFacts({ protocol, preview }: { protocol: Protocol; preview: ScanPreview }): ReactElement {
  const { count, imaging, durationS } = preview;
  const { samples = 1, lamp, repeat } = protocol.kind === 'wells' ? protocol : {};
  const place = protocol.sites ? 'site' : protocol.plate ? 'well' : 'position';
  const tdi = imaging?.tdi;
  const passes =
    imaging && `${countOf(imaging.passes, 'pass', 'passes')} along ${imaging.direction.toUpperCase()}`;
  return (
    <Facts
      label="The plan"
      facts={[
        ['Sample', describeSample(protocol)],
        ['Visits', !imaging && countOf(count, place)],
        ['Does', describeAcquisition(protocol) + (samples > 1 ? `, averaging ${samples} readings` : '')],
        ['Switches', lamp && `${lamp.output}, around each reading`],
        ['Repeats', repeat && repeat.times > 1 && `${repeat.times} cycles, one every ${repeat.everyMin} min`],
        ['Labels', protocol.labels?.columns.join(', ')],
        [tdi ? 'Sweeps' : 'Frames', imaging && (tdi ? passes : `${count}, in ${passes}`)],
        ['Each frame', imaging && !tdi && formatSize(imaging.fieldMm)],
        [
          'Speed',
          imaging && `${short(imaging.speedMmPerS)} mm/s, set by ${SPEED_LIMIT_WORDS[imaging.speedLimit]}`,
        ],
        ['Pulses', tdi && `One every ${short(tdi.pulsePitchUm)} µm, ${Math.round(tdi.pulseRateHz)} Hz`],
        [
          'Camera',
          tdi &&
            `Set the multiplier to ${tdi.multiplier}, for a line rate of ${Math.round(tdi.lineRateHz)} Hz`,
        ],
        ['Timed by', imaging && (imaging.pacing === 'stream' ? 'The stage itself' : 'The PC')],
        ['Focus', protocol.focus && FOCUS_WORDS[protocol.focus.kind]],
        ['Tuning', protocol.tuning && describeTuning(protocol.tuning)],
        ['Takes', `About ${formatDuration(durationS)}`],
      ]}
    />
  );
}

export function ReviewStep(): ReactElement {
  const protocol = useScan((state) => state.protocol);
  const resumeId = useScan((state) => state.resumeId);
  const busy = useScan((state) => isRunning(state.run));
  const { inherited } = useRecorded('origin');
  const focusInherited = useRecorded('focus').inherited;
  const [starting, setStarting] = useState(false);
  const todo = useMemo(() => unfinished(protocol), [protocol]);
  // The name is typed on this step, and is no reason to plan again.
  const [planned, setPlanned] = useState(protocol);
  const keys = Object.keys({ ...planned, ...protocol }) as (keyof Protocol)[];
  if (keys.some((key) => key !== 'name' && planned[key] !== protocol[key])) setPlanned(protocol);
  const answer = useAnswer(api.scan.preview, todo ? undefined : planned);
  const preview = answer?.value;
  const warnings = [
    ...(inherited && resumeId === undefined ? [INHERITED_ORIGIN] : []),
    ...(focusInherited && resumeId === undefined ? [INHERITED_FOCUS] : []),
    ...(protocol.positions && !protocol.anchor ? [UNANCHORED_LIST] : []),
    ...(preview?.warnings.filter((warning) => !preview.refusal?.includes(warning)) ?? []),
  ];
  const start = async (): Promise<void> => {
    setStarting(true);
    await attempt(
      resumeId === undefined ? startScan(protocol) : resumeStored(resumeId),
      'The scan did not start',
    );
    setStarting(false);
  };
  return (
    <>
      <Panel title="The plan">
        {todo && <Hint>The plan appears here once the set-up is complete.</Hint>}
        {!todo && !answer && <Loader size="sm" role="progressbar" aria-label="Planning" />}
        {preview && <PlanFacts protocol={protocol} preview={preview} />}
        <Notice kind="info">{preview?.imaging?.cameraTurn}</Notice>
        {resumeId === undefined && (
          <>
            {protocol.kind === 'wells' && <NarrowOffer {...protocol} />}
            <NameField label="Name" value={protocol.name} onChange={(name) => edit({ name })} />
            <TagFields />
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
          {resumeId !== undefined &&
            `Run ${resumeId} goes on from its first unread well. Check that the plate has not been moved.`}
        </Notice>
        <Notice kind="info">{busy && 'A scan is running. This one can start when that has ended.'}</Notice>
        {warnings.map((warning) => (
          <Notice key={warning} kind="warning">
            {warning}
          </Notice>
        ))}
        {preview && !preview.refusal && warnings.length === 0 && (
          <Hint>The whole path lies within the stage's travel and soft limits.</Hint>
        )}
        <Button
          size="md"
          leftSection={<IconPlayerPlay size={18} aria-hidden />}
          disabled={!preview || preview.refusal !== undefined || busy}
          loading={starting}
          onClick={() => void start()}
        >
          {resumeId === undefined ? 'Start scan' : 'Resume run'}
        </Button>
        {preview?.imaging && <FrameExport protocol={protocol} />}
      </Panel>
    </>
  );
}
