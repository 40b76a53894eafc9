import type { ReactElement } from 'react';
import { countOf } from '../../../shared/imported';
import { LONG_MOVE_MM } from '../../../shared/motion/legs';
import { formatDuration } from '../../../shared/runs/time';
import { SPEED_LIMIT_WORDS } from '../../../shared/scan/imaging-speed';
import type { Protocol, Tuning } from '../../../shared/scan/protocol';
import type { ScanPreview } from '../../../shared/wizard/preview';
import { travelSettingsOf, type TravelSettings } from '../../../shared/wizard/travel-settings';
import { useBench } from '../../bench-store';
import { Facts } from '../parts';
import { describeAcquisition, describeAnalysis, describeSample, formatSize, short } from '../words';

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

function describeFocus({ focus }: Protocol, { focusRangeMm }: ScanPreview): string | undefined {
  if (!focusRangeMm) return undefined;
  const [low, high] = focusRangeMm.map(short);
  const range = low === high ? `at ${low} mm` : `from ${low} to ${high} mm`;
  return focus ? `${FOCUS_WORDS[focus.kind]}, ${range}` : `${low === high ? 'Stays' : 'As listed,'} ${range}`;
}

function describeTravel({ travelHeight, approachMm }: TravelSettings): string {
  const height =
    travelHeight &&
    `Focus down to ${short(travelHeight.positionMm)} mm for moves over ${short(travelHeight.beyondMm ?? LONG_MOVE_MM)} mm`;
  return [height, Object.values(approachMm).some(Boolean) && 'Arrives from one side']
    .filter(Boolean)
    .join('. ');
}

function describeSpeed({ speedMmPerS, speedLimit }: NonNullable<ScanPreview['imaging']>): string {
  const reason = speedLimit === 'chosen' ? 'as chosen' : `set by ${SPEED_LIMIT_WORDS[speedLimit]}`;
  return `${short(speedMmPerS)} mm/s, ${reason}`;
}

interface PlanFactsProps {
  protocol: Protocol;
  preview: ScanPreview;
  /** Part of it is done already, which the preview does not know. */
  resuming: boolean;
}

export function PlanFacts({ protocol, preview, resuming }: PlanFactsProps): ReactElement {
  const config = useBench((state) => state.bench?.config);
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
        [
          'Switches',
          lamp && `${lamp.output}, around each reading${lamp.dark ? ', after a dark reading' : ''}`,
        ],
        ['Repeats', repeat && repeat.times > 1 && `${repeat.times} cycles, one every ${repeat.everyMin} min`],
        ['Labels', protocol.labels?.columns.join(', ')],
        ['Gives', describeAnalysis(protocol)],
        [tdi ? 'Sweeps' : 'Frames', imaging && (tdi ? passes : `${count}, in ${passes}`)],
        ['Each frame', imaging && !tdi && formatSize(imaging.fieldMm)],
        ['Speed', imaging && describeSpeed(imaging)],
        ['Pulses', tdi && `One every ${short(tdi.pulsePitchUm)} µm, ${Math.round(tdi.pulseRateHz)} Hz`],
        [
          'Camera',
          tdi &&
            `Set the multiplier to ${tdi.multiplier}, for a line rate of ${Math.round(tdi.lineRateHz)} Hz`,
        ],
        ['Timed by', imaging && (imaging.pacing === 'stream' ? 'The stage itself' : 'The PC')],
        ['Focus', describeFocus(protocol, preview)],
        ['Travel', config && describeTravel(travelSettingsOf(config))],
        ['Tuning', protocol.tuning && describeTuning(protocol.tuning)],
        [
          'Takes',
          `About ${formatDuration(durationS)}${resuming ? ' in all, with what is already read' : ''}`,
        ],
      ]}
    />
  );
}
