import { PortSearches } from '../../../main/bench/discovery/port-searches';
import type { IoModule } from '../../../main/bench/io/io-module';
import { sendTyped } from '../../../main/bench/terminal';
import { writeWholeFile } from '../../../main/files/whole-file';
import { listPorts } from '../../../main/transport/ports';
import { addFound } from '../../../shared/bench/add-found';
import type { DevicePlace } from '../../../shared/bench/edits';
import { findNamed } from '../../../shared/bench/names';
import { BenchlineError } from '../../../shared/errors';
import type { AreaHandlers } from '../context';

export const devicesHandlers: AreaHandlers<'devices'> = ({ workbench, dialogs, send }) => {
  const finder = new PortSearches();
  finder.changed.on(() => send('devices', 'searchesChanged', finder.searches));
  // Results belong to one set of ports: the demo's must never be added to a real bench.
  let ports = workbench.current?.ports;
  workbench.changed.on(() => {
    if (ports !== workbench.current?.ports) finder.clear();
    ports = workbench.current?.ports;
  });

  const moduleAt = ({ line, address }: DevicePlace): IoModule => {
    const module = workbench.require().io.moduleAt(line, address);
    if (module) return module;
    throw new BenchlineError('unknown-name', `The bench has no module at address ${address} of "${line}".`);
  };

  return {
    async overview() {
      const bench = workbench.current;
      return {
        ports: await (bench ? bench.ports.list() : listPorts()),
        modules: bench?.io.modules() ?? [],
        devices: bench?.devices() ?? [],
        inputs: bench?.io.inputs() ?? [],
        outputs: bench?.io.outputs() ?? [],
      };
    },
    searches: () => finder.searches,
    async find({ endpoints, full }) {
      if (!workbench.current) await workbench.openNew();
      await finder.run(workbench.require(), [...new Set(endpoints)], full);
    },
    dismissSearch: (endpoint) => finder.clear(endpoint),
    cancelFind: () => finder.cancel(),
    async addFound({ endpoint, baud, answers }) {
      const bench = workbench.require();
      const found = finder.searches.flatMap((search) => search.found);
      const chosen = found.filter((device) => device.endpoint === endpoint && device.baud === baud);
      const lineName = bench.lines.find(({ state }) => state.endpoint === endpoint)?.config.name;
      const serialNumber = (await bench.ports.list()).find(({ path }) => path === endpoint)?.serialNumber;
      await workbench.updateConfig((config) => addFound(config, chosen, { lineName, serialNumber, answers }));
      finder.clear(endpoint);
    },
    save: (config) => workbench.updateConfig(() => config),
    async unscaledReading(name) {
      const bench = workbench.require();
      const input = findNamed(bench.config.inputs, name, 'input');
      const reading = await moduleAt(input).inputs.readUnscaled(input);
      if (reading.value !== null) return reading.value;
      throw new BenchlineError('device-fault', `"${name}" gave no reading: ${reading.reason}`);
    },
    everyInput: (place) => moduleAt(place).readEveryInput(),
    enableInputs: ({ enabled, ...place }) => moduleAt(place).enableInputs(enabled),
    latest() {
      const { io } = workbench.require();
      return io.inputs().flatMap(({ name }) => io.latest(name) ?? []);
    },
    resetComputed: (name) => workbench.require().io.resetComputed(name),
    wireLog: ({ line, afterSerial }) => workbench.require().line(line).log.entries(afterSerial),
    async saveWireLog(line) {
      const text = workbench.require().line(line).log.toText();
      const filters = [{ name: 'Text', extensions: ['txt'] }];
      const path = await dialogs.save({ title: 'Save the wire log', filters, name: `${line} wire log.txt` });
      if (path) await writeWholeFile(path, text);
      return path;
    },
    send: ({ line, text }) => sendTyped(workbench.require(), line, text),
  };
};
