import { BenchlineError, hasCode } from '../../../shared/errors';
import type { ModbusProfile } from '../../../shared/profiles/modbus';
import type { Preview, PreviewRequest } from '../../../shared/profiles/preview';
import { profileAt } from '../../../shared/profiles/problems';
import type { Transport } from '../../transport/transport';
import type { CallOptions, IoIdentity, WantedDevice } from '../io';
import { profileOf, type ProfiledBus } from '../profiled/bus';
import type { IoLineOptions } from '../protocol';
import { ModbusDevice } from './device';
import { adamModel, icpModel, isIcp, type Ask } from './identify';
import { ModbusLine, type Framing, type Target } from './line';
import { parseTyped } from './raw';
import { hexOf, READ_FUNCTIONS, type Request } from './request';
import { isRefusal } from './wording';

/** Writing this coil of an M-7000 module loads its factory calibration. */
const ICP_CALIBRATION_COIL = 271;

function writesCoil({ pdu }: Request, coil: number): boolean {
  if (pdu[0] !== 5 && pdu[0] !== 15) return false;
  const first = pdu.readUInt16BE(1);
  const count = pdu[0] === 5 ? 1 : pdu.readUInt16BE(3);
  return first <= coil && coil < first + count;
}

/** The Modbus devices of one line. */
export class ModbusBus implements ProfiledBus {
  readonly line: ModbusLine;
  readonly #devices = new Map<number, ModbusDevice>();

  constructor(
    transport: Transport,
    private readonly options: IoLineOptions,
    framing: Framing,
  ) {
    this.line = new ModbusLine(transport, { ...options, framing });
  }

  async identify(wanted: WantedDevice, options: CallOptions): Promise<IoIdentity> {
    const { address } = wanted;
    const profile = profileOf(wanted, 'modbus');
    const { name, model, pauseMs } = profile;
    const target = { unit: address, label: `${name} at address ${address}`, pauseMs };
    const device = new ModbusDevice(this.line, target, profile);
    await (model ? this.#checkModel(target, profile, options) : device.ping(options));
    const open = async (options: CallOptions): Promise<ModbusDevice> => {
      await device.renewSettings(options);
      this.#devices.set(address, device);
      return device;
    };
    return { title: target.label, name, model: name, label: name, open };
  }

  onlyReads(text: string): boolean {
    return Object.values(READ_FUNCTIONS).includes(parseTyped(text).request.pdu.readUInt8());
  }

  async send(text: string, { signal }: CallOptions = {}): Promise<string | undefined> {
    const { unit, request } = parseTyped(text);
    const profile = profileAt(this.options.bench(), { line: this.options.lineName, address: unit });
    const model = profile?.protocol === 'modbus' ? profile.model : undefined;
    if (unit === 0 && this.line.framing === 'rtu')
      throw new BenchlineError(
        'invalid-input',
        'Address 00 goes to every device, and none confirms it. Give one address.',
      );
    if (isIcp(model) && writesCoil(request, ICP_CALIBRATION_COIL)) {
      const message =
        "That would change the module's calibration, so Benchline never sends it. Use the maker's utility.";
      throw new BenchlineError('invalid-input', message);
    }
    try {
      const target = { unit, label: `device at address ${unit}` };
      const data = await this.line.ask(target, request, { signal, attempts: 1, fresh: true });
      return hexOf(Buffer.of(unit, ...request.head, ...data));
    } catch (error) {
      if (isRefusal(error)) return error.message;
      if (hasCode(error, 'reply-timeout')) return undefined;
      throw error;
    } finally {
      if (!this.onlyReads(text)) this.#devices.get(unit)?.forgetSettings();
    }
  }

  async preview({ address, profile, list, channel }: PreviewRequest): Promise<Preview> {
    if (profile.protocol !== 'modbus')
      throw new BenchlineError('invalid-input', 'This line needs a Modbus profile.');
    // Alone, so that the reply shown is this channel's.
    const alone = { ...profile, inputs: [], outputs: [], [list]: profile[list].slice(channel, channel + 1) };
    const target = { unit: address, label: `device at address ${address}`, pauseMs: profile.pauseMs };
    return new ModbusDevice(this.line, target, alone).preview(list, 0);
  }

  /** With another model's profile, every register would be read as something that it is not. */
  async #checkModel(target: Target, { model = '' }: ModbusProfile, options: CallOptions): Promise<void> {
    const ask: Ask = (request) => this.line.ask(target, request, options);
    const [own, other] = isIcp(model) ? [icpModel, adamModel] : [adamModel, icpModel];
    const found = (await own(ask)) ?? (await other(ask));
    if (found === model) return;
    const device = `device at address ${target.unit}`;
    const says = found ? `says that it is an ${found}, not` : 'does not say that it is';
    const message = `The ${device} ${says} an ${model}. Choose the right profile, or check the address.`;
    throw new BenchlineError('wrong-device', message, { device });
  }
}
