import { DEFAULT_BAUD } from '../../../shared/bench/protocols';
import { describeModule, type ModuleIdentity } from '../../../shared/dcon/identity';
import type { ModelSpec } from '../../../shared/dcon/models';
import { BenchlineError, hasCode } from '../../../shared/errors';
import { Closable } from '../../dispose';
import { openTransport } from '../../transport/open';
import type { Transport } from '../../transport/transport';
import type { CallOptions } from '../io';
import { AnalogInputModule } from './analog-input';
import { AnalogOutputModule } from './analog-output';
import { DigitalModule } from './digital';
import { identify } from './identify';
import { DconLine, type DconLineOptions } from './line';
import { Link } from './link';
import type { DconModule } from './module';
import { checkHints, unknownModel, withModel, type ModelHints } from './open-module';
import { checkRawCommand } from './raw';

const PROBE_TIMEOUT_MS = 100;
const LONGEST_REPLY_CHARS = 150;

export interface ModuleOptions extends ModelHints {
  signal?: AbortSignal;
}

/** An RS-485 line of ADAM-4000, I-7000 and NuDAM modules. Open it once, and ask it for modules by address. */
export class DconBus extends Closable {
  /** @internal */
  readonly line: DconLine;

  /** `endpoint` is a port name, `tcp://host:port` or `udp://host:port`. */
  static async open(
    endpoint: string,
    {
      baud = DEFAULT_BAUD.dcon,
      signal,
      ...options
    }: DconLineOptions & { baud?: number; signal?: AbortSignal } = {},
  ): Promise<DconBus> {
    return new DconBus(await openTransport(endpoint, { baud, signal }), options);
  }

  constructor(transport: Transport, options: DconLineOptions = {}) {
    super();
    this.line = new DconLine(transport, options);
  }

  /** Voltage, current, thermocouple or RTD inputs. */
  analogInput(address: number, options: ModuleOptions = {}): Promise<AnalogInputModule> {
    return this.#open(address, options, 'an analog input module', (link, model) =>
      model.kind === 'analog-input' ? new AnalogInputModule(link, model) : undefined,
    );
  }

  /** A module with relays or digital outputs. */
  relays(address: number, options: ModuleOptions = {}): Promise<DigitalModule> {
    return this.#open(address, options, 'a relay module', (link, model) =>
      model.kind === 'digital' && model.outputs > 0 ? new DigitalModule(link, model) : undefined,
    );
  }

  /** Any digital module, also one with inputs only. */
  digitalIo(address: number, options: ModuleOptions = {}): Promise<DigitalModule> {
    return this.#open(address, options, 'a digital module', (link, model) =>
      model.kind === 'digital' ? new DigitalModule(link, model) : undefined,
    );
  }

  analogOutput(address: number, options: ModuleOptions = {}): Promise<AnalogOutputModule> {
    return this.#open(address, options, 'an analog output module', (link, model) =>
      model.kind === 'analog-output' ? new AnalogOutputModule(link, model) : undefined,
    );
  }

  /** Looks for a module, quickly and with commands that only read. `timeoutMs` is spent once per checksum mode. */
  async probe(
    address: number,
    { signal, timeoutMs = PROBE_TIMEOUT_MS }: { signal?: AbortSignal; timeoutMs?: number } = {},
  ): Promise<ModuleIdentity | undefined> {
    try {
      return await identify(this.line, address, [false, true], { signal, timeoutMs });
    } catch (error) {
      if (hasCode(error, 'reply-timeout', 'bad-reply')) return undefined;
      throw error;
    }
  }

  /**
   * Sends one command as written, once, and gives the reply, or undefined for silence. The checksum is added for a
   * module that is known to use one. Calibration commands are refused.
   */
  async send(text: string, { signal }: Pick<CallOptions, 'signal'> = {}): Promise<string | undefined> {
    const { command, address, keepsSettings } = checkRawCommand(text);
    const purpose = 'carry out a typed command';
    if (address === undefined) return void (await this.line.broadcast(command, purpose, { signal }));
    const checksum = this.line.station(address).checksum ?? false;
    const target = { address, checksum, label: `module at address ${address}` };
    const request = { command, purpose, parse: String, describe: () => '', replyChars: LONGEST_REPLY_CHARS };
    if (!keepsSettings) this.line.markChanged(address);
    try {
      return await this.line.ask(target, { ...request, kind: 'once' }, { signal });
    } catch (error) {
      if (hasCode(error, 'reply-timeout')) return undefined;
      throw error;
    } finally {
      if (!keepsSettings) this.line.markChanged(address);
    }
  }

  close(): Promise<void> {
    return this.line.transport.close();
  }

  async #open<Module extends DconModule>(
    address: number,
    { signal, ...hints }: ModuleOptions,
    wanted: string,
    build: (link: Link, model: ModelSpec) => Module | undefined,
  ): Promise<Module> {
    checkHints(hints);
    const first = this.line.station(address).checksum ?? false;
    const identity = withModel(
      await identify(this.line, address, [first, !first, first, !first], { signal }),
      hints,
    );
    if (!identity.model) throw unknownModel(identity);
    const module = build(new Link(this.line, identity), identity.model);
    if (!module) {
      const device = describeModule(identity);
      const message = `Asked for ${wanted}, but found the ${device} (${identity.model.description}). Check the address.`;
      throw new BenchlineError('wrong-device', message, { device, wanted });
    }
    await module.refresh({ signal });
    return module;
  }
}
