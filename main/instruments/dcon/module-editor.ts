import { acts, canTrip } from '../../../shared/bench/alarm-state';
import type { BenchConfig } from '../../../shared/bench/config';
import { DEFAULT_BAUD } from '../../../shared/bench/protocols';
import type { DevicePlace } from '../../../shared/bench/edits';
import type { ModuleConfig, OutputConfig } from '../../../shared/bench/io-config';
import { followRanges, withAddress, withModuleEntry } from '../../../shared/dcon/follow-settings';
import { describeModule, type ModuleIdentity } from '../../../shared/dcon/identity';
import { recognise } from '../../../shared/dcon/models';
import { INIT_ADDRESS, INIT_BAUD, type ModuleSettings } from '../../../shared/dcon/settings';
import type { ModuleSheet } from '../../../shared/dcon/sheet';
import { BenchlineError } from '../../../shared/errors';
import type { IoDevice } from '../io';
import { DconBus } from './bus';
import { hasRangePerChannel, ModuleConfigurer } from './configure';
import { DconDevice } from './device';
import { DconIdentity, DconIoBus } from './protocol';
import { openModule, type AnyModule } from './open-module';
import type { Bench } from '../../bench/bench';
import type { Workbench } from '../../bench/workbench';
import type { IoModule } from '../../bench/io/io-module';

/** As long as for any other command, since only one address is tried. */
const PROBE_MS = 300;
/** The last try before the user is told to check the wiring waits out a busy PC or adapter. */
const LAST_PROBE_MS = 2000;

const definedOnly = (pairs: [string, string | undefined][]): Map<string, string> =>
  new Map(pairs.flatMap(([name, unit]) => (unit === undefined ? [] : [[name, unit]])));

const moduleOf = (device: IoDevice | undefined): AnyModule | undefined =>
  device instanceof DconDevice ? (device as DconDevice).module : undefined;

/**
 * Changes one module of the open bench, and keeps the bench's names, limits and line in step with it.
 * The module's settings dialog calls it, through IPC. It holds no state of its own.
 */
export class ModuleEditor {
  constructor(
    private readonly workbench: Pick<Workbench, 'require' | 'updateConfig'>,
    private readonly place: DevicePlace,
  ) {}

  async sheet(): Promise<ModuleSheet> {
    const { link, inputs, outputs, watchdog } = this.#module;
    // Whatever fails here shows as the module's problem.
    await link.use(async (driver) => moduleOf(driver)?.refresh(), { insist: true }).catch(() => undefined);
    const hasWatchdog = (await watchdog.check().catch(() => undefined)) !== undefined;
    const identity = link.identity instanceof DconIdentity ? link.identity.found : undefined;
    const module = moduleOf(link.driver);
    return {
      problem: link.problem?.message,
      name: identity?.name,
      isRenamed: identity !== undefined && !recognise(identity.name, identity.configuration.typeCode),
      firmware: identity?.firmware,
      model: module?.model.name,
      settings: module?.settings,
      rangePerChannel: module !== undefined && hasRangePerChannel(module),
      watchdog: hasWatchdog ? (watchdog.state ?? 'idle') : undefined,
      units: {
        inputs: definedOnly(inputs.configs.map((input) => [input.name, inputs.assumedUnit(input)])),
        outputs: definedOnly(outputs.configs.map((output) => [output.name, outputs.state(output).unit])),
      },
    };
  }

  /** Changes only what the bench remembers about the module. */
  remember(change: Partial<ModuleConfig>): Promise<void> {
    return this.workbench.updateConfig((config) => withModuleEntry(config, this.place, change));
  }

  /** Undefined switches it off. Arming may set the module's outputs to their safe states. */
  async setWatchdog(timeoutS: number | undefined): Promise<void> {
    this.#bench.activities.assertIdle();
    // A module's first entry opens the bench again, which would disarm it.
    await this.remember({});
    const { watchdog } = this.#module;
    if (timeoutS !== undefined) {
      const goesAgainst = ({ name, safe = false }: OutputConfig) => !this.#bench.alarms.allows(name, safe);
      this.#assertNotHeld('Arming the watchdog', goesAgainst);
    }
    await (timeoutS === undefined ? watchdog.disarm() : watchdog.arm(timeoutS));
    await this.remember({ watchdogS: timeoutS });
  }

  clearTrip(): Promise<void> {
    return this.#module.watchdog.clearTrip();
  }

  /** Resolves with what the user has still to do, or should know. */
  async apply(wanted: ModuleSettings): Promise<string[]> {
    this.#bench.activities.assertIdle();
    const sheet = await this.sheet();
    const { link, inputs, watchdog } = this.#module;
    const driver = moduleOf(link.driver);
    if (!driver) throw link.problem;
    const other =
      wanted.address !== driver.settings.address && this.#bench.io.moduleAt(link.lineName, wanted.address);
    if (other) {
      const message = `Address ${wanted.address} belongs to another module of this bench. Choose one that is free.`;
      throw new BenchlineError('address-conflict', message);
    }
    this.#assertAlarmsOutlive(sheet, wanted);
    const wasArmed = watchdog.state === 'armed';
    let newAddress = link.address;
    // It could not be fed while the module is set aside.
    if (!link.problem) await watchdog.disarm();

    const changed = link.setAside(async () => {
      const notes: string[] = [];
      let failure: unknown;
      // A change that fails halfway has still changed something, and the bench must follow that too.
      const result = await this.#reach(driver, async (bus, module) => {
        const configurer = new ModuleConfigurer(bus, module);
        await configurer.apply(wanted).catch((error: unknown) => (failure = error));
        return configurer;
      });
      const { settings, address } = result.module;
      if (address === INIT_ADDRESS && result.storedAddress !== INIT_ADDRESS) {
        notes.push('Take the module out of INIT mode, then switch it off and on again.');
      }
      await this.workbench.updateConfig((config) => {
        const ranged = followRanges(config, this.place, sheet, settings);
        notes.push(...ranged.notes);
        const linked = this.#followLink(ranged.config, driver.settings, settings, notes);
        return withAddress(linked, this.place, result.storedAddress);
      });
      newAddress = result.storedAddress;
      inputs.forgetUnits();
      if (failure) throw failure;
      return notes;
    });
    return changed.finally(
      () => wasArmed && this.#bench.io.moduleAt(this.place.line, newAddress)?.watchdog.rearm(),
    );
  }

  get #bench(): Bench {
    return this.workbench.require();
  }

  get #bus(): DconBus {
    const open = this.#bench.io.bus(this.place.line);
    if (open instanceof DconIoBus) return open.bus;
    throw new BenchlineError('unsupported', `The devices on "${this.place.line}" have no such settings.`);
  }

  get #module(): IoModule {
    const { line, address } = this.place;
    const module = this.#bench.io.moduleAt(line, address);
    if (module) return module;
    throw new BenchlineError('unknown-name', `The bench has no module at address ${address} on "${line}".`);
  }

  #assertNotHeld(change: string, isAffected: (output: OutputConfig) => boolean): void {
    const affected = this.#module.outputs.configs.filter(isAffected);
    const held = affected.map(({ name }) => this.#bench.alarms.heldBy(name)).find(Boolean);
    if (held)
      throw new BenchlineError('in-use', `${held} ${change} could change it, so wait until that clears.`);
  }

  /** Asked before the module is touched: afterwards it would have the new range, and the bench the old limits. */
  #assertAlarmsOutlive(sheet: ModuleSheet, wanted: ModuleSettings): void {
    const isNew = ({ channel }: OutputConfig) =>
      wanted.rangeCodes?.[channel] !== sheet.settings?.rangeCodes?.[channel];
    this.#assertNotHeld('A new range', isNew);
    const { config } = followRanges(this.#bench.config, this.place, sheet, wanted);
    const lost = config.inputs.find(({ alarm }) => acts(alarm) && !canTrip(alarm));
    if (!lost) return;
    const message = `The alarm on "${lost.name}" is an interlock, and its limits mean nothing in the new range. Remove the alarm, apply the range, and set the alarm again.`;
    throw new BenchlineError('invalid-input', message, { name: lost.name });
  }

  /** Finds the module at its own address or, failing that, in INIT mode. */
  async #reach<T>(known: AnyModule, work: (bus: DconBus, module: AnyModule) => Promise<T>): Promise<T> {
    const { io, ports, clock } = this.#bench;
    const { replyTimeoutMs } = this.#bench.line(this.place.line).config;
    const isKnown = ({ address, name, configuration }: ModuleIdentity): boolean => {
      const stored = configuration.address;
      const hidesItsAddress = stored === INIT_ADDRESS && !io.moduleAt(this.place.line, stored);
      const hasOurAddress = address === known.address || stored === known.address;
      return name === known.identity.name && (hasOurAddress || hidesItsAddress);
    };
    const at = async (bus: DconBus, address: number): Promise<T | undefined> => {
      // After the port is reopened, the first probe may go unanswered, or take a late reply to a poll for the name.
      for (const leastMs of [PROBE_MS, address === INIT_ADDRESS ? LAST_PROBE_MS : PROBE_MS]) {
        const found = await bus.probe(address, { timeoutMs: Math.max(leastMs, replyTimeoutMs ?? 0) });
        if (found && isKnown(found))
          return work(bus, await openModule(bus.line, { ...found, model: known.model }, {}));
      }
      return undefined;
    };
    const inInit = (): Promise<T | undefined> => {
      const line = this.#bench.line(this.place.line);
      if (this.#lineBaud === INIT_BAUD) return at(this.#bus, INIT_ADDRESS);
      return line.lend(async () => {
        const bus = new DconBus(await ports.open(line.state.endpoint, { baud: INIT_BAUD }), {
          clock,
          log: line.log,
          replyTimeoutMs,
        });
        return at(bus, INIT_ADDRESS).finally(() => bus.close());
      });
    };
    const result = (await at(this.#bus, known.address)) ?? (await inInit());
    if (result !== undefined) return result;
    const device = describeModule(known.identity);
    const message = `The ${device} answers neither at its address nor in INIT mode. Check its power and wiring, and that no other module is in INIT mode.`;
    throw new BenchlineError('reply-timeout', message, { device });
  }

  get #lineBaud(): number {
    return this.#bench.line(this.place.line).config.baud ?? DEFAULT_BAUD.dcon;
  }

  #followLink(
    config: BenchConfig,
    before: ModuleSettings,
    { baud, checksum }: ModuleSettings,
    notes: string[],
  ): BenchConfig {
    const { line: lineName } = this.place;
    const next = checksum === before.checksum ? config : withModuleEntry(config, this.place, { checksum });
    if (baud === undefined || baud === before.baud || baud === this.#lineBaud) return next;
    const isAlone = this.#bench.io.modules().filter(({ line }) => line === lineName).length === 1;
    notes.push(
      isAlone
        ? `The line "${lineName}" now runs at ${baud} baud.`
        : `The line "${lineName}" still runs at ${this.#lineBaud} baud. Change its other modules too, then set the new rate under Port.`,
    );
    return isAlone
      ? { ...next, lines: next.lines.map((line) => (line.name === lineName ? { ...line, baud } : line)) }
      : next;
  }
}
