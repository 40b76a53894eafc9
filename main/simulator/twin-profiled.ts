import type { BenchConfig, LineConfig } from '../../shared/bench/config';
import { isAt } from '../../shared/bench/edits';
import type { ModuleStatus } from '../../shared/bench/io-state';
import { profileAt } from '../../shared/profiles/problems';
import { SimulatedModbusLine } from './modbus/line';
import { twinModbusDevice } from './modbus/twin';
import { twinTextInstrument } from './text/twin';
import type { SimulatedWire } from './wire';

/** Puts a device on the wire for each profile that the bench uses on this line. */
export function twinProfiled(
  wire: SimulatedWire,
  { name, protocol }: Pick<LineConfig, 'name' | 'protocol'>,
  config: BenchConfig,
  known: readonly ModuleStatus[],
): void {
  let modbus: SimulatedModbusLine | undefined;
  for (const module of config.modules.filter(({ line }) => line === name)) {
    const profile = profileAt(config, module);
    if (profile?.protocol === 'text') {
      const used = config.inputs.filter((input) => isAt(input, module)).map(({ channel }) => channel);
      twinTextInstrument(wire, profile, used);
    } else if (profile) {
      modbus ??= new SimulatedModbusLine(wire, protocol === 'modbus-tcp' ? 'tcp' : 'rtu');
      const { rangeCodes } = known.find((status) => isAt(status, module)) ?? {};
      twinModbusDevice(modbus.add({ unit: module.address }), profile, rangeCodes);
    }
  }
}
