/** By range code: the lowest and highest value, and their unit. */
type Ranges<More extends unknown[] = []> = Record<number, [low: number, high: number, unit: string, ...More]>;

export const ADAM_INPUTS: Ranges = {
  0x00: [-15, 15, 'mV'],
  0x01: [-50, 50, 'mV'],
  0x02: [-100, 100, 'mV'],
  0x03: [-500, 500, 'mV'],
  0x04: [-1, 1, 'V'],
  0x05: [-2.5, 2.5, 'V'],
  0x06: [-20, 20, 'mA'],
  0x07: [4, 20, 'mA'],
  0x08: [-10, 10, 'V'],
  0x09: [-5, 5, 'V'],
  0x0a: [-1, 1, 'V'],
  0x0b: [-500, 500, 'mV'],
  0x0c: [-150, 150, 'mV'],
  0x0d: [-20, 20, 'mA'],
  0x0e: [0, 760, '°C'],
  0x0f: [0, 1370, '°C'],
  0x10: [-100, 400, '°C'],
  0x11: [0, 1000, '°C'],
  0x12: [500, 1750, '°C'],
  0x13: [500, 1750, '°C'],
  0x14: [500, 1800, '°C'],
  0x15: [-15, 15, 'V'],
  0x48: [0, 10, 'V'],
  0x49: [0, 5, 'V'],
  0x4a: [0, 1, 'V'],
  0x4b: [0, 500, 'mV'],
  0x4c: [0, 150, 'mV'],
  0x4d: [0, 20, 'mA'],
  0x55: [0, 15, 'V'],
};

export const ADAM_OUTPUTS: Ranges = { 0x30: [0, 20, 'mA'], 0x31: [4, 20, 'mA'], 0x32: [-10, 10, 'V'] };

/** With the decimals of the engineering format. M-7017/18/19 manual, revision B2.2, pages 46 and 185. */
export const ICP_INPUTS: Ranges<[decimals: number]> = {
  0x00: [-15, 15, 'mV', 3],
  0x01: [-50, 50, 'mV', 2],
  0x02: [-100, 100, 'mV', 2],
  0x03: [-500, 500, 'mV', 1],
  0x04: [-1, 1, 'V', 4],
  0x05: [-2.5, 2.5, 'V', 4],
  0x06: [-20, 20, 'mA', 3],
  0x07: [4, 20, 'mA', 3],
  0x08: [-10, 10, 'V', 3],
  0x09: [-5, 5, 'V', 3],
  0x0a: [-1, 1, 'V', 4],
  0x0b: [-500, 500, 'mV', 1],
  0x0c: [-150, 150, 'mV', 2],
  0x0d: [-20, 20, 'mA', 3],
  0x0e: [-210, 760, '°C', 1],
  0x0f: [-270, 1372, '°C', 1],
  0x10: [-270, 400, '°C', 1],
  0x11: [-270, 1000, '°C', 1],
  0x12: [0, 1768, '°C', 1],
  0x13: [0, 1768, '°C', 1],
  0x14: [0, 1820, '°C', 1],
  0x15: [-270, 1300, '°C', 1],
  0x16: [0, 2320, '°C', 1],
  0x17: [-200, 800, '°C', 1],
  0x18: [-200, 100, '°C', 2],
  0x19: [-200, 900, '°C', 1],
  0x1a: [0, 20, 'mA', 3],
  0x1b: [-150, 150, 'V', 2],
  0x1c: [-50, 50, 'V', 2],
};

/** M-7022/24 manual, revision B2.0, page 162. */
export const ICP_OUTPUTS: Ranges = {
  0x30: [0, 20, 'mA'],
  0x31: [4, 20, 'mA'],
  0x32: [0, 10, 'V'],
  0x33: [-10, 10, 'V'],
  0x34: [0, 5, 'V'],
  0x35: [-5, 5, 'V'],
};

/** By mode. The plain board's voltage ranges end at 5 V, and nothing tells it from the (B) version. */
export const WAVESHARE_INPUTS: Ranges = {
  0: [0, 10, 'V'],
  1: [1, 10, 'V'],
  2: [0, 20, 'mA'],
  3: [4, 20, 'mA'],
  4: [0, 4095, 'counts'],
};
