import type { ReactElement } from 'react';
import { countOf } from '../../../shared/imported';
import { formatDuration } from '../../../shared/runs/time';
import { SPEED_LIMIT_WORDS } from '../../../shared/scan/imaging-speed';
import type { Protocol, Tuning } from '../../../shared/scan/protocol';
import type { ScanPreview } from '../../../shared/wizard/preview';
import { Facts } from '../parts';
import { describeAcquisition, describeSample, formatSize, short } from '../words';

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

export function PlanFacts({ protocol, preview }: { protocol: Protocol; preview: ScanPreview }): ReactElement {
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
