import { formatNumber } from '../numbers';
import { tidyMm } from '../plate/xy';
import { FOCUS_REACTION_S } from './frames';
import { mm } from './limits';
import { fieldOfViewMm, frameStepMm } from './passes';
import type { AxisModel, SpeedLimit, TdiPulses } from './plan';
import type { ImagingProtocol, TriggerWiring } from './protocol';

/** Completes "The speed is set by …". */
export const SPEED_LIMIT_WORDS: Record<SpeedLimit, string> = {
  chosen: 'your choice',
  nyquist: 'the blur that the exposure allows (the Nyquist speed)',
  exposure: 'the exposure time',
  'frame-rate': "the camera's top frame rate",
  'line-rate': "the camera's top line rate",
  'pulse-rate': "the stage's top pulse rate",
  focus: 'the time that the focus needs between frames',
  stage: "the stage's speed",
};

export interface Speed {
  speedMmPerS: number;
  speedLimit: SpeedLimit;
  warnings: string[];
}

const pixelMm = ({ camera, magnification }: ImagingProtocol): number => camera.pixelUm / 1000 / magnification;

/** The speed that the user wants, then each cap on it. */
function candidates(
  protocol: ImagingProtocol,
  trigger: TriggerWiring,
  focusStepS: number,
): [SpeedLimit, number][] {
  const { mode, camera, speedMmPerS: chosen } = protocol;
  const exposureS = protocol.exposureUs / 1e6;
  const wanted = (limit: SpeedLimit, speed: number): [SpeedLimit, number] =>
    chosen ? ['chosen', chosen] : [limit, speed];
  if (mode === 'area') return [wanted('stage', Infinity)];
  if (mode === 'tdi') {
    return [
      wanted('exposure', fieldOfViewMm(protocol)[0] / exposureS),
      ['line-rate', pixelMm(protocol) * (camera.maxLineRateHz ?? Infinity)],
    ];
  }
  const [stepMm] = frameStepMm(protocol);
  return [
    wanted('nyquist', (2 * pixelMm(protocol)) / exposureS),
    ['frame-rate', stepMm * (camera.maxFrameRateHz ?? Infinity)],
    ['pulse-rate', stepMm * trigger.maxPulseRateHz],
    ['exposure', stepMm / exposureS],
    ['focus', focusStepS > 0 ? stepMm / (exposureS + FOCUS_REACTION_S + focusStepS) : Infinity],
  ];
}

function speedWarnings(protocol: ImagingProtocol, speedMmPerS: number, limit: SpeedLimit): string[] {
  const { mode, exposureUs, speedMmPerS: chosen } = protocol;
  const warnings: string[] = [];
  if (chosen && speedMmPerS < chosen - 0.001) {
    warnings.push(
      `The scan runs at ${mm(speedMmPerS)} mm/s, not the ${mm(chosen)} mm/s chosen: it is capped by ${SPEED_LIMIT_WORDS[limit]}.`,
    );
  }
  const blurPixels = (speedMmPerS * exposureUs) / 1e6 / pixelMm(protocol);
  if (mode === 'continuous' && blurPixels > 2.001) {
    warnings.push(
      `${mm(speedMmPerS)} mm/s is above the Nyquist speed of ${mm((2 * speedMmPerS) / blurPixels)} mm/s: each frame is blurred by ${formatNumber(blurPixels, 2)} pixels. Lower the speed or shorten the exposure.`,
    );
  }
  const givenUs = (1e6 * fieldOfViewMm(protocol)[0]) / speedMmPerS;
  if (mode === 'tdi' && Math.abs(givenUs / exposureUs - 1) > 0.01) {
    warnings.push(
      `At ${mm(speedMmPerS)} mm/s each line is exposed for ${formatNumber(givenUs, 0)} µs, not ${exposureUs} µs. Set the light to suit.`,
    );
  }
  return warnings;
}

/** `focusStepS` is the longest focus move between two frames of a pass. */
export function chooseSpeed(
  protocol: ImagingProtocol,
  axis: AxisModel,
  trigger: TriggerWiring,
  focusStepS: number,
): Speed {
  const [speedLimit, speedMmPerS] = [
    ...candidates(protocol, trigger, focusStepS),
    ['stage', axis.speedMmPerS] as const,
  ].reduce((slowest, next) => (next[1] < slowest[1] ? next : slowest));
  return { speedMmPerS, speedLimit, warnings: speedWarnings(protocol, speedMmPerS, speedLimit) };
}

/** The finest pulses that the stage can send at this speed, for the camera to multiply up to one a line. */
export function tdiPulses(
  protocol: ImagingProtocol,
  axis: AxisModel,
  trigger: TriggerWiring,
  speedMmPerS: number,
): TdiPulses {
  const lineRateHz = speedMmPerS / pixelMm(protocol);
  const finest = Math.max(lineRateHz / trigger.maxPulseRateHz, (2 * axis.microstepMm) / pixelMm(protocol));
  const multiplier = Math.max(1, Math.ceil(finest - 1e-6));
  const idealMm = multiplier * pixelMm(protocol);
  // The output toggles every whole number of microsteps, twice a pulse.
  const pitchMm = 2 * Math.round(idealMm / 2 / axis.microstepMm) * axis.microstepMm;
  return { pulsePitchUm: tidyMm(1000 * pitchMm), multiplier, pulseRateHz: speedMmPerS / pitchMm, lineRateHz };
}

export function pitchWarnings(protocol: ImagingProtocol, { pulsePitchUm, multiplier }: TdiPulses): string[] {
  const error = Math.abs(pulsePitchUm / 1000 / (multiplier * pixelMm(protocol)) - 1);
  const smearPixels = (error * fieldOfViewMm(protocol)[0]) / pixelMm(protocol);
  if (smearPixels < 0.25) return [];
  return [
    `The stage's steps put the pulse pitch ${formatNumber(100 * error, 2)}% off, which smears the picture by ${formatNumber(smearPixels, 1)} pixels. Try a lower top pulse rate.`,
  ];
}
