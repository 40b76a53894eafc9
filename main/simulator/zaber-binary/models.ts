/** Lengths are in mm, or in degrees for a rotary stage. */
export interface BinaryStageSpec {
  perFullStep: number;
  travel: number;
  speedPerS: number;
  /** The same as the speed unless given. */
  homeSpeedPerS?: number;
  accelerationPerS2: number;
  /** The factory setting; 64 unless given. */
  resolution?: number;
  rotary?: boolean;
  /** Takes 10 for full current and 127 for the least, as most of the T-series does. */
  fractionalCurrent?: boolean;
  /** For a controller: the id of the stage on it. */
  peripheralId?: number;
  /** How far from the home sensor it stands at first; a third of its travel unless given. */
  startsAt?: number;
  /** Stages start unhomed unless this is set. */
  homed?: boolean;
}

export interface BinaryDeviceSpec {
  address: number;
  deviceId: number;
  /** Such as "5.08" or "6.25". */
  firmware: string;
  serialNumber?: number;
  /** Absent for a joystick. */
  stage?: BinaryStageSpec;
}

type Overrides = Partial<Omit<BinaryDeviceSpec, 'stage'>> & { stage?: Partial<BinaryStageSpec> };

function model(
  deviceId: number,
  firmware: string,
  stage: BinaryStageSpec,
): (overrides?: Overrides) => BinaryDeviceSpec {
  return (overrides = {}) => ({
    address: 1,
    deviceId,
    firmware,
    ...overrides,
    stage: { ...stage, ...overrides.stage },
  });
}

/** T-LSR150B. */
export const linearStage5 = model(4152, '5.23', {
  perFullStep: 0.03175,
  travel: 151.5,
  speedPerS: 13.59,
  accelerationPerS2: 619.5,
  fractionalCurrent: true,
});

/** T-RS60C. */
export const rotaryStage5 = model(564, '5.23', {
  perFullStep: 0.06,
  travel: 360,
  speedPerS: 60,
  accelerationPerS2: 1000,
  rotary: true,
  fractionalCurrent: true,
});

/** A-LSQ150B. */
export const linearStage6 = model(20022, '6.25', {
  perFullStep: 0.03175,
  travel: 151.5,
  speedPerS: 46.5,
  accelerationPerS2: 620.7,
});

/** X-RSW60C. */
export const rotaryStage6 = model(50008, '6.25', {
  perFullStep: 0.06,
  travel: 360,
  speedPerS: 87.9,
  accelerationPerS2: 1173,
  rotary: true,
});

/** T-JOY3. */
export function joystick5(address: number): BinaryDeviceSpec {
  return { address, deviceId: 3003, firmware: '5.08' };
}
