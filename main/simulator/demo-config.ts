import { benchSchema, type BenchConfig } from '../../shared/bench/config';
import { ELISA_LAMP } from './elisa-plate';

export const DEMO_PORTS = {
  rs485: 'demo-rs485',
  ascii: 'demo-zaber-ascii',
  binary: 'demo-zaber-binary',
  modbus: 'demo-modbus',
  balance: 'demo-balance',
};
export const DEMO_BAUD = { rs485: 115200, ascii: 115200, binary: 9600, modbus: 9600, balance: 9600 };
export const DEMO_KPA_PER_VOLT = 20;

export function demoConfig(): BenchConfig {
  const line = 'daq';
  return benchSchema.parse({
    format: 'benchline-bench',
    version: 1,
    name: 'Demo bench',
    simulated: true,
    lines: [
      { name: line, endpoint: DEMO_PORTS.rs485, protocol: 'dcon', baud: DEMO_BAUD.rs485 },
      { name: 'stage', endpoint: DEMO_PORTS.ascii, protocol: 'zaber-ascii', baud: DEMO_BAUD.ascii },
      { name: 'old stages', endpoint: DEMO_PORTS.binary, protocol: 'zaber-binary', baud: DEMO_BAUD.binary },
    ],
    inputs: [
      { name: 'photodiode', line, address: 1, channel: 0 },
      {
        name: 'pressure',
        line,
        address: 1,
        channel: 2,
        scale: { gain: DEMO_KPA_PER_VOLT, offset: 0, unit: 'kPa', from: 'V' },
      },
      { name: 'gauge 1', line, address: 1, channel: 3 },
      { name: 'gauge 2', line, address: 1, channel: 4 },
      { name: 'temperature', line, address: 3, channel: 0 },
      { name: 'door', line, address: 4, channel: 0 },
    ],
    outputs: [
      { name: 'valve', line, address: 2, channel: 3, safe: false },
      { name: 'lamp', line, address: 2, channel: 0, safe: false },
      { name: 'pump', line, address: 2, channel: 1, safe: false },
      { name: 'setpoint', line, address: 5, channel: 0, safe: 0 },
      { name: ELISA_LAMP, line, address: 2, channel: 2, safe: false },
    ],
    axes: [
      { name: 'x', role: 'x', line: 'stage', address: 1, axis: 1 },
      { name: 'y', role: 'y', line: 'stage', address: 1, axis: 2 },
      { name: 'focus', role: 'focus', line: 'stage', address: 2 },
      { name: 'slider', line: 'old stages', address: 1 },
      { name: 'polariser', line: 'old stages', address: 2 },
    ],
  });
}

/** The demo bench leaves two ports spare, for the user to add. This has them added, with no channel named. */
export function withSpareLines(config: BenchConfig): BenchConfig {
  return {
    ...config,
    lines: [
      ...config.lines,
      { name: 'modbus', endpoint: DEMO_PORTS.modbus, protocol: 'modbus-rtu', baud: DEMO_BAUD.modbus },
      { name: 'balance', endpoint: DEMO_PORTS.balance, protocol: 'text', baud: DEMO_BAUD.balance },
    ],
    modules: [
      ...config.modules,
      { line: 'modbus', address: 1, profile: 'ADAM-4117' },
      { line: 'modbus', address: 2, profile: 'M-7017' },
      { line: 'modbus', address: 3, profile: 'Waveshare Modbus RTU Relay' },
      { line: 'modbus', address: 7, profile: 'Delta DTB' },
      { line: 'balance', address: 0, profile: 'Mettler Toledo balance (MT-SICS)' },
    ],
  };
}
