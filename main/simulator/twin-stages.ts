import type { AxisConfig } from '../../shared/bench/axis-config';
import type { AxisDescription } from '../../shared/bench/axis-state';
import type { SimulatedWire } from './wire';
import { SimulatedAsciiChain } from './zaber-ascii/chain';
import { xyStage } from './zaber-ascii/models';
import { SimulatedBinaryChain } from './zaber-binary/chain';
import { linearStage6 } from './zaber-binary/models';

const RESOLUTION = 64;
/** In no product table, so that the twin's bench gives each axis its step size. */
const DEVICE_ID = 1;

type Mechanics = Pick<
  AxisDescription,
  'unit' | 'microstep' | 'travel' | 'speedPerS' | 'topSpeedPerS' | 'accelerationPerS2'
>;

export interface TwinAxis extends Mechanics {
  config: AxisConfig;
}

/** For an axis that has not answered. */
function likelyMechanics({ limitsMm, limitsDeg, stepSize }: Partial<AxisConfig>): Mechanics {
  const unit = stepSize?.unit ?? (limitsDeg ? 'deg' : 'mm');
  const end = Math.max(unit === 'deg' ? 360 : 150, (limitsMm ?? limitsDeg)?.[1] ?? 0);
  return {
    unit,
    microstep: 0.0005,
    travel: [0, end],
    speedPerS: 50,
    topSpeedPerS: 100,
    accelerationPerS2: 1000,
  };
}

export function twinAxis(config: AxisConfig, description: AxisDescription | undefined): TwinAxis {
  const mechanics = description ?? likelyMechanics(config);
  const { unit, microstep } = mechanics;
  const stepSize = unit === 'native' ? undefined : { unit, perFullStep: microstep * RESOLUTION };
  return { ...mechanics, config: { ...config, stepSize, stepSizeFor: undefined } };
}

function motionOf({ unit, travel, speedPerS, accelerationPerS2 }: Mechanics): {
  resolution: number;
  rotary: boolean;
  travel: number;
  speedPerS: number;
  accelerationPerS2: number;
  startsAt: number;
} {
  // Near the home sensor, so that a try does not begin with a long wait.
  const startsAt = Math.min(travel[1], speedPerS) / 20;
  return {
    resolution: RESOLUTION,
    rotary: unit === 'deg' && travel[0] < 0,
    travel: travel[1],
    speedPerS,
    accelerationPerS2,
    startsAt,
  };
}

export function twinAsciiStages(wire: SimulatedWire, axes: readonly TwinAxis[]): void {
  const specs = [...new Set(axes.map(({ config }) => config.address))].map((address) => {
    const named = axes.filter(({ config }) => config.address === address);
    const length = Math.max(...named.map(({ config }) => config.axis ?? 1));
    const all = Array.from({ length }, (_, index) => {
      const axis = named.find(({ config }) => (config.axis ?? 1) === index + 1) ?? likelyMechanics({});
      return { ...motionOf(axis), perMicrostep: axis.microstep, topSpeedPerS: axis.topSpeedPerS };
    });
    return xyStage({ address, deviceId: DEVICE_ID, axes: all });
  });
  new SimulatedAsciiChain(wire, specs);
}

export function twinBinaryStages(wire: SimulatedWire, axes: readonly TwinAxis[]): void {
  const specs = axes.map((axis) =>
    linearStage6({
      address: axis.config.address,
      deviceId: DEVICE_ID,
      stage: { ...motionOf(axis), perFullStep: axis.microstep * RESOLUTION },
    }),
  );
  new SimulatedBinaryChain(wire, specs);
}
