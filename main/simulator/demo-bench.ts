import type { BenchConfig } from '../../shared/bench/config';
import type { Clock } from '../clock';
import { SimulatedDconLine } from './dcon/line';
import { DEMO_BAUD, DEMO_KPA_PER_VOLT, DEMO_PORTS, demoConfig } from './demo-config';
import { Vessel, wave } from './demo-signals';
import { elisaPlateVolts } from './elisa-plate';
import { SimulatedModbusLine } from './modbus/line';
import { adam4117, deltaDtb, DTB_OPTIONS, m7017, waveshareRelay } from './modbus/models';
import { seededRandom } from './random';
import { SimulatedBalance } from './text/balance';
import { SimulatedWire } from './wire';
import { createDemoAsciiLine } from './zaber-ascii/demo-line';
import { createDemoBinaryLine } from './zaber-binary/demo-line';

const NOISE_VOLTS = 0.001;
const ELISA_LAMP_RELAY = 2;
const VALVE_RELAY = 3;
const RANGE = { tenVolts: 0x08, typeK: 0x0f, tenVoltsOut: 0x32 };

/** The demo bench's devices, in one world. Tests read the truth from here, and cause faults here. */
export class DemoWorld {
  readonly config: BenchConfig = demoConfig();
  readonly wires;
  readonly ascii;
  readonly binary;
  readonly rs485;
  readonly voltages;
  readonly relays;
  readonly thermocouples;
  readonly digitalInputs;
  readonly analogOutput;
  readonly modbus;
  readonly modbusRelays;
  readonly oven;
  readonly balance;

  constructor(readonly clock: Clock) {
    const wire = (key: keyof typeof DEMO_PORTS): SimulatedWire =>
      new SimulatedWire(DEMO_PORTS[key], clock, DEMO_BAUD[key]);
    this.wires = {
      rs485: wire('rs485'),
      ascii: wire('ascii'),
      binary: wire('binary'),
      modbus: wire('modbus'),
      balance: wire('balance'),
    };
    this.ascii = createDemoAsciiLine(this.wires.ascii);
    this.binary = createDemoBinaryLine(this.wires.binary);
    this.rs485 = new SimulatedDconLine(this.wires.rs485);
    this.voltages = this.rs485.analogInput('7017', { address: 1, range: RANGE.tenVolts });
    this.relays = this.rs485.digital('7060', { address: 2 });
    this.thermocouples = this.rs485.analogInput('4018', { address: 3, range: RANGE.typeK });
    this.digitalInputs = this.rs485.digital('4052', { address: 4 });
    this.analogOutput = this.rs485.analogOutput('7024', { address: 5, range: RANGE.tenVoltsOut });
    this.#wireSensors();
    this.modbus = new SimulatedModbusLine(this.wires.modbus);
    adam4117(this.modbus.add({ unit: 1 }), [wave(2, 1.5, 9000), () => 2.5]);
    m7017(this.modbus.add({ unit: 2 }), [wave(-1, 4, 13_000), () => -1.25]);
    this.modbusRelays = waveshareRelay(this.modbus.add({ unit: 3 }));
    this.oven = deltaDtb(this.modbus.add({ unit: 7, ...DTB_OPTIONS }));
    this.balance = new SimulatedBalance(this.wires.balance);
    this.balance.loadG = wave(12.5, 0.004, 20_000);
  }

  #wireSensors(): void {
    const random = seededRandom(1);
    const volts = (channel: number, source: (atMs: number) => number): void =>
      this.voltages.setSource(channel, (atMs) => source(atMs) + NOISE_VOLTS * (2 * random() - 1));
    const vessel = new Vessel();
    this.relays.outputChanged.on(({ channel, value, atMs }) => {
      if (channel === VALVE_RELAY) vessel.setValve(value, atMs);
    });
    const pressureVolts = (atMs: number): number => vessel.pressureKpa(atMs) / DEMO_KPA_PER_VOLT;

    volts(0, (atMs) =>
      elisaPlateVolts(
        this.ascii.x.physicalAt(atMs),
        this.ascii.y.physicalAt(atMs),
        this.relays.output(ELISA_LAMP_RELAY, atMs),
      ),
    );
    volts(2, pressureVolts);
    volts(3, wave(5, 3, 7000));
    volts(4, (atMs) => (pressureVolts(atMs) + this.analogOutput.output(0, atMs)) / 2);
    this.thermocouples.setSource(0, wave(22.5, 0.8, 90_000));
    this.digitalInputs.setInput(0, true);
  }
}
