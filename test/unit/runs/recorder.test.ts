import { describe, expect, it } from 'vitest';
import { Bench } from '../../../main/bench/bench';
import { demoOptions } from '../../../main/bench/demo';
import { sleep } from '../../../main/clock';
import { startRecording } from '../../../main/runs/recorder';
import { runTraces } from '../../../main/runs/traces';
import { DemoWorld } from '../../../main/simulator/demo-bench';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { onlyLines } from '../../../shared/bench/wiring';
import { virtualDemo } from '../../support/demo';
import { closeAfterTest } from '../../support/wires';
import { csvRecords, csvText, openStore } from './support';

async function recording(options) {
  const demo = await virtualDemo();
  const store = openStore();
  const started = startRecording(demo.bench, store, options);
  return { ...demo, ...started, store, rows: async () => csvRecords(await csvText(store, 1)) };
}

describe('a recording', () => {
  it('keeps its beat, and what is needed to repeat it', async () => {
    const { done, rows, store, bench } = await recording({
      intervalS: 0.5,
      durationS: 2,
      operator: 'day shift',
    });
    expect(await done).toEqual({ status: 'completed' });
    const found = await rows();
    expect(Object.keys(found[0]).join()).toBe(
      'time,elapsed_s,photodiode (V),pressure (kPa),gauge 1 (V),gauge 2 (V),temperature (°C),door,note',
    );
    expect(found.map((row) => Number(row.elapsed_s).toFixed(1))).toEqual(['0.0', '0.5', '1.0', '1.5']);
    expect(store.get(1)).toMatchObject({
      ...{
        simulated: true,
        operator: 'day shift',
        bench: bench.config,
        devices: JSON.parse(JSON.stringify(bench.devices())),
      },
      recipe: { intervalS: 0.5, durationS: 2 },
    });
  });

  it('without an interval keeps each polled reading exactly once, and goes on through Stop all', async () => {
    const { bench, clock, stop, store } = await recording({});
    const polled = [];
    const cancel = bench.io.readings.on((batch) => polled.push(...batch));
    await sleep(clock, 1000);
    await bench.stopAll();
    await sleep(clock, 1000);
    cancel();
    expect((await stop()).status).toBe('completed');
    const run = store.get(1);
    expect(polled.length).toBeGreaterThan(100);
    expect(store.rows(run).flatMap((row) => row.readings)).toEqual(
      polled.map(({ channel, value }) => ({ channel, value })),
    );
    expect(store.events(run).map(({ kind }) => kind)).toContain('stop-all');
  });

  it('goes on through a pulled cable, with the gap as missing readings in the CSV and the chart', async () => {
    const { world, clock, done, rows, store } = await recording({
      intervalS: 0,
      durationS: 6,
      channels: ['gauge 1'],
    });
    await sleep(clock, 1000);
    world.wires.rs485.unplug();
    await sleep(clock, 2000);
    world.wires.rs485.plugIn();
    expect((await done).status).toBe('completed');
    const found = await rows();
    const inGap = found.filter((row) => Number(row.elapsed_s) > 1.1 && Number(row.elapsed_s) < 3);
    expect(inGap.length).toBeGreaterThan(10);
    expect(inGap.length).toBeLessThan(25);
    for (const row of inGap)
      expect([row['gauge 1 (V)'], row.note]).toEqual(['', expect.stringMatching(/^gauge 1: ./)]);
    expect(found.at(-1)['gauge 1 (V)']).not.toBe('');
    const { traces, marks } = await runTraces(store, store.get(1), { columns: 100 });
    expect(traces[0].points.values.filter(Number.isNaN)).toHaveLength(1);
    expect(marks.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['gap', 'restored']));
  });

  it('does not store millivolts under a heading of volts', async () => {
    const { bench, world, clock, done, rows } = await recording({
      intervalS: 1,
      count: 20,
      channels: ['gauge 2'],
    });
    world.voltages.setSource(4, () => 0.25);
    await sleep(clock, 2500);
    await bench.io.send('daq', '%01010B0A00');
    await done;
    const found = await rows();
    expect(found[2]['gauge 2 (V)']).toBe('0.25');
    expect(found.map((row) => row['gauge 2 (V)'])).not.toContain('250');
    expect(found.at(-1).note).toMatch(/^gauge 2: its range .* mV/);
  });

  it('heads a column with its unit once a module that was off has answered', async () => {
    const clock = new VirtualClock();
    const world = new DemoWorld(clock);
    world.thermocouples.powerOff();
    const bench = closeAfterTest(await Bench.open(onlyLines(world.config, ['daq']), demoOptions(world)));
    const store = openStore();
    const { done } = startRecording(bench, store, { intervalS: 1, count: 20, channels: ['temperature'] });
    await sleep(clock, 1500);
    world.thermocouples.powerOn();
    await done;
    const values = csvRecords(await csvText(store, 1)).map((row) => row['temperature (°C)']);
    expect([values[0], Math.round(values.at(-1))]).toEqual(['', 23]);
  });

  it('that is stopped short of its count is aborted', async () => {
    const { clock, stop } = await recording({ intervalS: 1, count: 20 });
    await sleep(clock, 2500);
    expect((await stop()).status).toBe('aborted');
  });
});
