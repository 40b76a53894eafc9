/** Lengths are in mm, or degrees on a rotary axis. */
export interface AsciiAxisSpec {
  perMicrostep: number;
  /** Left out for a linear motor, which has no steps. */
  resolution?: number;
  travel: number;
  speedPerS: number;
  topSpeedPerS: number;
  accelerationPerS2: number;
  /** For homing, and for every move before it. */
  approachPerS?: number;
  /** Only on a controller. */
  peripheralId?: number;
  rotary?: boolean;
  /** It has an axis number, but no motor. */
  holds?: 'lamp' | 'nothing';
  /** Built to order. */
  modified?: boolean;
  /** Where it really is at the start. */
  startsAt?: number;
  homed?: boolean;
}

export interface AsciiDeviceSpec {
  address: number;
  deviceId: number;
  firmware: string;
  serialNumber: number;
  axes: AsciiAxisSpec[];
  /** How many channels of each kind. */
  io?: { ao: number; ai: number; do: number; di: number };
  /** From the end of a command to the start of its reply. */
  turnaroundMs?: number;
  /** Actions that a live stream holds before it says AGAIN. */
  queueDepth?: number;
  /** Actions that all buffers together hold before they say FULL. */
  bufferCapacity?: number;
}

type Model = (overrides?: Partial<AsciiDeviceSpec>) => AsciiDeviceSpec;

const model =
  (spec: Omit<AsciiDeviceSpec, 'address' | 'serialNumber'>): Model =>
  (overrides = {}) => ({
    address: 1,
    serialNumber: 70_000 + (overrides.address ?? 1),
    ...spec,
    ...overrides,
  });

const LINEAR_MOTOR = { perMicrostep: 1e-6, speedPerS: 750, topSpeedPerS: 750, approachPerS: 100 };
const LSM_A = { perMicrostep: 0.047625e-3, resolution: 64, speedPerS: 20, topSpeedPerS: 26 };
const ASR_B = { perMicrostep: 0.15625e-3, resolution: 64, speedPerS: 80, topSpeedPerS: 100 };
const ASR_LOWER = { ...ASR_B, travel: 100, accelerationPerS2: 1000, startsAt: 30 };
const ASR_UPPER = { ...ASR_B, travel: 120, accelerationPerS2: 1000, startsAt: 20 };
const NO_MOTOR = { ...LSM_A, travel: 0, accelerationPerS2: 0, homed: true };

/** X-ADR130B100B. */
export const xyStage = model({
  deviceId: 50998,
  firmware: '7.38',
  io: { ao: 0, ai: 0, do: 2, di: 1 },
  axes: [
    { ...LINEAR_MOTOR, travel: 130, accelerationPerS2: 9000, startsAt: 47.3 },
    { ...LINEAR_MOTOR, travel: 100, accelerationPerS2: 23_000, startsAt: 31.9 },
  ],
});

/** X-LSM025A, with an input for the camera's exposure signal. */
export const focusStage = model({
  deviceId: 50030,
  firmware: '7.38',
  io: { ao: 0, ai: 0, do: 1, di: 1 },
  axes: [{ ...LSM_A, travel: 25, accelerationPerS2: 1000, startsAt: 6.2 }],
});

/** X-LSM100A. */
export const linearStage = model({
  deviceId: 50033,
  firmware: '6.32',
  axes: [{ ...LSM_A, travel: 101.6, accelerationPerS2: 200, startsAt: 12.5 }],
});

/** X-RSW60A. */
export const rotaryStage = model({
  deviceId: 50007,
  firmware: '6.32',
  axes: [
    {
      perMicrostep: 0.000234375,
      resolution: 64,
      rotary: true,
      travel: 360,
      speedPerS: 90,
      topSpeedPerS: 115,
      accelerationPerS2: 900,
      startsAt: 40,
    },
  ],
});

/** X-MCB2 driving an ASR100B120B. */
export const controller = model({
  deviceId: 30222,
  firmware: '6.32',
  io: { ao: 0, ai: 4, do: 4, di: 4 },
  axes: [
    { ...ASR_UPPER, peripheralId: 44122 },
    { ...ASR_LOWER, peripheralId: 44112 },
  ],
});

/** X-MCC4, with an ASR100B120B in its first two sockets, an LSM025A in the third and nothing in the last. */
export const fourSocketController = model({
  deviceId: 30342,
  firmware: '7.38',
  io: { ao: 1, ai: 4, do: 4, di: 4 },
  axes: [
    { ...ASR_LOWER, peripheralId: 44112 },
    { ...ASR_UPPER, peripheralId: 44122 },
    { ...LSM_A, peripheralId: 46047, travel: 25.4, accelerationPerS2: 1000 },
    { ...NO_MOTOR, peripheralId: 0, holds: 'nothing' },
  ],
});

/** Like an X-ASR100B120B, whose X is axis 2. Its real id is not public, so this one is made up. */
export const unlistedXyStage = model({
  deviceId: 99_001,
  firmware: '7.38',
  io: { ao: 0, ai: 0, do: 2, di: 1 },
  axes: [ASR_LOWER, ASR_UPPER],
});

/** Like an X-LCA4, with an axis number for each lamp. This id is made up too. */
export const lampController = model({
  deviceId: 99_002,
  firmware: '7.38',
  axes: Array.from({ length: 4 }, () => ({ ...NO_MOTOR, holds: 'lamp' })),
});

/** X-JOY3. It answers sooner than a stage, so replies to a broadcast come out of order. */
export const joystick = model({ deviceId: 51000, firmware: '6.32', axes: [], turnaroundMs: 0.1 });
