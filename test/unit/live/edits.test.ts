import { describe, expect, it, onTestFinished } from 'vitest';
import { Monitor } from '../../../main/bench/monitor';
import { sleep } from '../../../main/clock';
import { startRecording } from '../../../main/runs/recorder';
import { virtualDemo } from '../../support/demo';
import { csvRecords, csvText, openStore } from '../runs/support';

async function watched() {
  const { bench, world } = await virtualDemo();
  world.voltages.setSource(3, () => 1);
  world.voltages.setSource(4, () => 2);
  const monitor = new Monitor(bench);
  onTestFinished(() => monitor.close());
  await sleep(bench.clock, 3000);
  const edit = (changes: Record<string, object>) =>
    bench.reconfigure({
      ...bench.config,
      inputs: bench.config.inputs.map((input) => ({ ...input, ...changes[input.name] })),
    });
  const statsOf = (name: string) => monitor.view(60_000, 500).points.get(name)?.stats;
  return { bench, edit, statsOf };
}

describe("a channel's Live history", () => {
  it("follows it to a new name, also to another's, and the rest keep theirs", async () => {
    const { edit, statsOf } = await watched();
    const before = ['gauge 1', 'gauge 2', 'pressure'].map(statsOf);
    expect(before.slice(0, 2)).toMatchObject([{ max: 1 }, { max: 2 }]);
    await edit({ 'gauge 1': { name: 'inlet' } });
    expect(['inlet', 'gauge 2', 'pressure'].map(statsOf)).toEqual(before);
    await edit({ inlet: { name: 'gauge 2' }, 'gauge 2': { name: 'inlet' } });
    expect(['gauge 2', 'inlet', 'pressure'].map(statsOf)).toEqual(before);
  });

  it('ends with its scaling, and so does that of a channel computed from it', async () => {
    const { bench, edit, statsOf } = await watched();
    await bench.reconfigure({ ...bench.config, computed: [{ name: 'twice', formula: '2 * [gauge 1]' }] });
    await sleep(bench.clock, 2000);
    const other = statsOf('gauge 2');
    expect(statsOf('twice')).toMatchObject({ min: 2, max: 2 });
    await edit({ 'gauge 1': { scale: { gain: 10, offset: 0, unit: 'V' } } });
    expect(statsOf('gauge 2')).toEqual(other);
    await sleep(bench.clock, 2000);
    expect(['gauge 1', 'twice'].map(statsOf)).toMatchObject([{ min: 10 }, { min: 20 }]);
  });
});

describe('a recording of every channel', () => {
  it.each([1, undefined])(
    'takes in one that is added meanwhile, with an interval of %s',
    async (intervalS) => {
      const { bench } = await watched();
      const store = openStore();
      const { done } = startRecording(bench, store, { intervalS, durationS: 4 });
      await sleep(bench.clock, 1500);
      const computed = [{ name: 'drop', unit: 'V', formula: '[gauge 2] - [gauge 1]' }];
      await bench.reconfigure({ ...bench.config, computed });
      expect(await done).toEqual({ status: 'completed' });
      const rows = csvRecords(await csvText(store, 1));
      const drops = rows.map((row) => row['drop (V)']);
      expect([drops[0], drops.findLast(Boolean)]).toEqual(['', '1']);
      expect(rows.map(({ note }) => note).join()).toContain('"drop" was added to the bench');
    },
  );
});
