import { describeModule, type ModuleIdentity } from '../../../shared/dcon/identity';
import type { CallOptions, IoBus, IoDevice, IoIdentity, WantedDevice } from '../io';
import type { ProtocolDriver } from '../protocol';
import { DconBus } from './bus';
import { asIoDevice } from './device';
import { identify } from './identify';
import type { DconLine } from './line';
import { openModule, withModel } from './open-module';
import { onlyReads } from './raw';
import { search } from './search';

export class DconIdentity implements IoIdentity {
  readonly title: string;
  readonly name: string;
  readonly model: string | undefined;
  readonly label: string | undefined;
  readonly firmware: string | undefined;

  constructor(
    private readonly line: DconLine,
    readonly found: ModuleIdentity,
  ) {
    this.title = describeModule(found);
    this.name = found.name;
    this.model = found.model?.name;
    this.label = found.model?.label;
    this.firmware = found.firmware;
  }

  async open(options: CallOptions, wasOffline: boolean): Promise<IoDevice> {
    const { line, found } = this;
    const module = await openModule(line, found, options);
    // It may have just been powered up, with no conversion made yet.
    if (wasOffline) line.station(found.address).backAtMs = line.clock.nowMs();
    return asIoDevice(line, module);
  }
}

export class DconIoBus implements IoBus {
  constructor(readonly bus: DconBus) {}

  async identify(
    { address, config, last, variants }: WantedDevice,
    options: CallOptions,
  ): Promise<IoIdentity> {
    const { line } = this.bus;
    const usual = last instanceof DconIdentity ? last.found.checksum : (config.checksum ?? false);
    const checksumModes = { all: [usual, !usual, usual], usual: [usual], other: [!usual] }[variants];
    return new DconIdentity(line, withModel(await identify(line, address, checksumModes, options), config));
  }

  readonly onlyReads = onlyReads;

  send(text: string, options?: CallOptions): Promise<string | undefined> {
    return this.bus.send(text, options);
  }
}

export const dcon: ProtocolDriver = {
  openIo: (transport, options) => new DconIoBus(new DconBus(transport, options)),
  search,
};
