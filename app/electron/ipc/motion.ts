import type { BenchAxis } from '../../../main/bench/axes/bench-axis';
import * as commands from '../../../main/bench/axes/commands';
import { Jogger } from '../../../main/bench/axes/jogger';
import {
  maintainDevice,
  renumberLine,
  switchLineProtocol,
  type SaveConfig,
} from '../../../main/bench/axes/maintenance';
import { renumberFound } from '../../../main/bench/axes/renumber-port';
import { readProducts } from '../../../main/bench/axes/read-products';
import type { Bench } from '../../../main/bench/bench';
import type { Cancel } from '../../../main/clock';
import { settingsOf } from '../../../main/instruments/motion/axis';
import { readAside } from '../../../main/wizard/read-aside';
import * as edits from '../../../shared/bench/axis-edits';
import { READER_THREAD, type AreaHandlers } from '../context';

/** A window that reloads or crashes cannot say that it has stopped watching. */
const WATCH_LEASE_MS = 2000;

export const motionHandlers: AreaHandlers<'motion'> = (context) => {
  const { workbench } = context;
  const bench = (): Bench => workbench.require();
  const axisNamed = (name: string): BenchAxis => bench().axes.get(name);
  const save: SaveConfig = (change) => workbench.updateConfig(change);

  let jogger: Jogger | undefined;
  const jogging = (): Jogger => (jogger ??= new Jogger(bench().axes, bench().clock));
  context.windowLost.on(() => jogger?.release());
  workbench.changed.on(() => (jogger = undefined));

  let endLease: Cancel | undefined;
  const keepPolling = ({ axes, clock }: Bench): void => {
    const stopPolling = axes.startPolling();
    const cancelTimer = clock.after(WATCH_LEASE_MS, stopPolling);
    endLease?.();
    endLease = () => {
      cancelTimer();
      stopPolling();
    };
  };

  return {
    states: () => {
      if (!workbench.current) return [];
      keepPolling(bench());
      return bench().axes.states();
    },
    jog: (beat) => jogging().beat(beat),
    step: ({ axis, distance }) => jogging().step(axis, distance),
    home: ({ axes }) => bench().axes.home(axes),
    moveTo: ({ targets }) => bench().axes.move(targets),
    moveBy: ({ axis, distance }) => commands.moveAndMeasure(axisNamed(axis), distance),
    moveAtSpeed: async ({ axis, speedPerS }) => void (await commands.moveAtSpeed(axisNamed(axis), speedPerS)),
    stop: async ({ axes }) => {
      const ending = bench().activities.abort(
        'Stop was pressed.',
        (activity) => activity.kind === 'manual' && activity.axes.some((name) => axes.includes(name)),
      );
      await Promise.all([bench().axes.stop(axes), ending]);
    },
    setParked: ({ axis, parked }) => commands.setParked(axisNamed(axis), parked),
    recover: ({ axis, remedy }) => commands.recover(axisNamed(axis), remedy),

    storedPositions: ({ axis }) => settingsOf(axisNamed(axis).driver).get('storedPositions'),
    storePosition: ({ axis, slot }) => commands.storePosition(axisNamed(axis), slot),
    moveToStored: ({ axis, slot }) => commands.moveToStored(axisNamed(axis), slot),
    savePosition: async ({ name, axes: names }) => {
      const positions = await bench().axes.restingPositions(names);
      const axes = names.map((axis, index) => ({ axis, position: positions[index] ?? NaN }));
      for (const axis of names) edits.assertHasUnit(axisNamed(axis).description);
      await save((config) => edits.withPosition(config, { name, axes }));
    },
    restorePosition: (position) => save((config) => edits.withPosition(config, position)),
    renamePosition: ({ name, to }) =>
      save((config) => ({
        ...config,
        positions: config.positions.map((entry) => (entry.name === name ? { ...entry, name: to } : entry)),
      })),
    deletePosition: ({ name }) =>
      save((config) => ({ ...config, positions: config.positions.filter((entry) => entry.name !== name) })),

    setSoftLimits: ({ axis, limits }) =>
      save((config) => edits.withSoftLimits(config, axisNamed(axis).description, limits)),
    setFlip: ({ axis, flip }) => save((config) => edits.withAxis(config, axis, { flip: flip || undefined })),
    setStepSize: ({ axis, stepSize }) =>
      save((config) => edits.withStepSize(config, axisNamed(axis).description, stepSize)),
    importProducts: async ({ ids }) => {
      const path = await context.dialogs.open({
        title: 'Add stages from a file',
        filters: [
          {
            name: 'Device database or product table',
            extensions: ['lzma', 'sqlite', 'tsv', 'txt', 'csv', 'tab'],
          },
        ],
      });
      if (!path) return undefined;
      const axes = bench()
        .axes.states()
        .flatMap(({ description }) => description ?? []);
      const unlisted = axes
        .filter(({ stockSize, modified }) => !stockSize && !modified)
        .map(({ productId }) => productId);
      const unpack = (): Promise<string> => readAside(READER_THREAD, { reader: 'unpack', path });
      const rows = await readProducts(path, [...ids, ...unlisted], unpack);
      await save((config) => edits.withProducts(config, axes, rows));
      return rows.map(({ model }) => model);
    },

    properties: ({ axis }) => settingsOf(axisNamed(axis).driver).properties(),
    setProperty: async ({ axis, name, value }) =>
      void (await commands.setProperty(axisNamed(axis), name, value)),
    reset: ({ axis }) => maintainDevice(bench().axes, axis, 'reset'),
    restoreDefaults: ({ axis }) => maintainDevice(bench().axes, axis, 'restoreDefaults'),
    renumber: ({ line }) => renumberLine(bench().axes.link(line), save),
    renumberFound: (port) => renumberFound(bench(), port, save),
    switchProtocol: ({ line }) => switchLineProtocol(bench().axes.link(line), save),
  };
};
