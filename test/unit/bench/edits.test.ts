import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { emptyBench, parseBench, readBenchFile } from '../../../main/bench/bench-file';
import { demoConfig } from '../../../main/simulator/demo-config';
import { addFound } from '../../../shared/bench/add-found';
import { nameSlots } from '../../../shared/bench/channel-slots';
import { removeLine, replaceAxes, replaceLine, twoPointScale } from '../../../shared/bench/edits';

function withAlarmAndPosition() {
  const config = demoConfig();
  config.inputs[1].alarm = { high: 100, set: { output: 'valve', value: false } };
  config.positions = [
    {
      name: 'load',
      axes: [
        { axis: 'x', position: 1 },
        { axis: 'y', position: 2 },
      ],
    },
  ];
  return config;
}

test('two axes swap names, and named positions stay with the motors', () => {
  const config = withAlarmAndPosition();
  const [x, y] = config.axes;
  const swapped = parseBench(
    replaceAxes(
      config,
      new Map([
        ['x', { ...x, name: 'y' }],
        ['y', { ...y, name: 'x' }],
      ]),
    ),
  );
  expect(swapped.axes).toMatchObject([
    { name: 'y', axis: 1 },
    { name: 'x', axis: 2 },
  ]);
  expect(swapped.positions[0].axes).toEqual([
    { axis: 'y', position: 1 },
    { axis: 'x', position: 2 },
  ]);
});

test('an alarm stays with its relay when two relays swap names', () => {
  const relay = (channel) => ({ kind: 'relay', channel });
  const next = nameSlots(withAlarmAndPosition(), { line: 'daq', address: 2 }, [
    [relay(0), 'valve'],
    [relay(1), ' '],
    [relay(2), 'fan'],
    [relay(3), 'lamp'],
  ]);
  expect(next.outputs.map(({ name, channel, safe }) => [name, channel, safe])).toEqual([
    ['lamp', 3, false],
    ['valve', 0, false],
    ['setpoint', 0, 0],
    ['fan', 2, false],
  ]);
  expect(next.inputs[1].alarm.set.output).toBe('lamp');
});

test('an alarm whose relay loses its name is refused, even when another relay takes that name', () => {
  const relay = (channel) => ({ kind: 'relay', channel });
  expect(() =>
    nameSlots(withAlarmAndPosition(), { line: 'daq', address: 2 }, [
      [relay(0), 'valve'],
      [relay(3), ''],
    ]),
  ).toThrow(/alarm on "pressure" sets "valve"/);
});

test('renaming or removing a line takes what is on it along', () => {
  const config = withAlarmAndPosition();
  expect(parseBench(replaceLine(config, 'daq', { ...config.lines[0], name: 'bus' })).outputs[0].line).toBe(
    'bus',
  );
  const rest = parseBench(removeLine(config, 'stage'));
  expect([rest.axes.map(({ name }) => name), rest.positions]).toEqual([['slider', 'polariser'], []]);
});

test('a 4 to 20 mA gauge scales by two points', () => {
  expect(twoPointScale([4, 0], [20, 400])).toEqual({ gain: 25, offset: -100 });
  expect(twoPointScale([4, 0], [4, 400])).toBeUndefined();
});

describe('adding what was found', () => {
  const port = { endpoint: 'COM4', protocol: 'zaber-ascii', baud: 115200 };
  const motor = (model, axis) => ({ model, axis, productId: 1, size: { unit: 'mm', perFullStep: 0.01 } });
  const found = [
    { ...port, address: 1, model: 'XY', axes: ['mm', 'mm'], motors: [motor('XY', 1), motor('XY', 2)] },
    { ...port, address: 2, model: 'Z', axes: ['mm'], motors: [motor('Z', 1)] },
  ];

  test('takes a two-axis stage for X and Y, and a second time changes nothing', () => {
    const once = parseBench(addFound(emptyBench(), found, { serialNumber: 'FT1' }));
    expect(once.lines).toEqual([{ ...port, name: 'Zaber ASCII', serialNumber: 'FT1' }]);
    expect(once.axes.map(({ name, role }) => [name, role])).toEqual([
      ['x', 'x'],
      ['y', 'y'],
      ['Z', undefined],
    ]);
    expect(addFound(once, found, { lineName: 'Zaber ASCII', serialNumber: 'FT1' })).toEqual(once);
  });

  test('never turns an RS-485 line into a Zaber one', () => {
    expect(() => addFound(demoConfig(), found, { lineName: 'daq' })).toThrow(/belongs to the line "daq"/);
  });
});

test('a version 1 bench file opens whole', async () => {
  const path = 'test/fixtures/v1/bench.json';
  expect(await readBenchFile(path)).toEqual(JSON.parse(readFileSync(path, 'utf8')));
});
