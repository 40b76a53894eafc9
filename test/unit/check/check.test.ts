import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { DeviceCheck } from '../../../main/check/device-check';
import { sleep } from '../../../main/clock';
import { isOpenStep } from '../../../shared/bench/check';
import { virtualDemo } from '../../support/demo';
import { replayCheck } from '../../support/replay-check';

const CAPTURES = 'test/fixtures/checks';
const RELAYS = { line: 'daq', address: 2 };
const TABLE = { line: 'stage', address: 1 };

const nextOf = (check) => check.state.steps.find(isOpenStep);
const statuses = (check) => Object.fromEntries(check.state.steps.map(({ id, status }) => [id, status]));
const foundAt = (check, id) => check.state.steps.find((step) => step.id === id).found;

/** Presses every button and says yes, up to the step `until`. `hands` are what the user does during a step. */
async function goThrough(check, { until, hands = {} } = {}) {
  for (let step; (step = nextOf(check)) && step.id !== until;) {
    if (step.status === 'asking') await check.answer(step.id, true);
    else if (['knob', 'cable', 'power'].includes(step.id) && !hands[step.id]) await check.skip(step.id);
    else {
      const run = () => check.run(step.id);
      await (hands[step.id]?.(run) ?? run());
      expect(nextOf(check)?.id === step.id && nextOf(check).status, nextOf(check)?.found).not.toBe('waiting');
    }
  }
  return check;
}

async function expectReplayed(file) {
  const found = await replayCheck(JSON.parse(JSON.stringify(file)));
  const played = file.steps.filter((step) => step.found !== undefined && step.id !== 'cable');
  expect(played.length).toBeGreaterThan(0);
  for (const step of played) expect(found[step.id], `${step.id}: ${found[step.id]}`).toContain(step.found);
}

describe('the check of a module', () => {
  it('only reads until the user presses, then switches each named output and back', async () => {
    const { bench, world } = await virtualDemo();
    const changes = [];
    world.relays.outputChanged.on(({ channel, value }) => changes.push([channel, value]));
    const check = await goThrough(new DeviceCheck(bench, RELAYS), { until: 'change valve' });
    expect(foundAt(check, 'identify')).toBe('I-7060, firmware A2.02, 4 relays, 4 digital inputs');
    expect([changes, nextOf(check).button]).toEqual([[], 'Switch "valve" on']);
    await goThrough(check);
    expect(changes).toEqual([3, 0, 1, 2].flatMap((channel) => [true, false].map((on) => [channel, on])));
    expect(new Set(Object.values(statuses(check)))).toEqual(new Set(['pass']));
  });

  it('fails a stuck relay, and one that the user did not see move', async () => {
    const { bench, world } = await virtualDemo();
    world.relays.stuck.add(3);
    const check = await goThrough(new DeviceCheck(bench, RELAYS), { until: 'change lamp' });
    await check.run('change lamp');
    await check.answer('change lamp', false);
    expect(statuses(check)).toMatchObject({ 'change valve': 'fail', 'change lamp': 'fail' });
    expect(foundAt(check, 'change valve')).toContain('output 3 is still off');
  });

  it('takes a second press for none, and leaves what it switched safe', async () => {
    const { bench, world } = await virtualDemo();
    const check = await goThrough(new DeviceCheck(bench, RELAYS), { until: 'change valve' });
    const presses = await Promise.allSettled([check.run('change valve'), check.run('change valve')]);
    expect([presses.map(({ status }) => status), world.relays.output(3)]).toEqual([
      ['fulfilled', 'rejected'],
      true,
    ]);
    expect([await check.leave(), world.relays.output(3)]).toEqual([[], false]);
  });

  it('keeps the evidence of a module that does not answer', async () => {
    const { bench, world } = await virtualDemo();
    world.relays.powerOff();
    const { steps } = (await goThrough(new DeviceCheck(bench, RELAYS))).file();
    expect(steps).toMatchObject([{ status: 'fail', found: expect.stringContaining('does not answer') }]);
    expect(steps[0].wire).toContainEqual([expect.any(Number), 'sent', '$02M\r']);
  });
});

describe('the check of a stage', () => {
  it('goes through every step, with the knob, the cable and the power', async () => {
    const { bench, world, clock } = await virtualDemo();
    const during = (work) => (run) => Promise.all([run(), sleep(clock, 1000).then(work)]);
    const hands = {
      knob: during(() => world.ascii.x.nudge(0.5)),
      cable: during(async () => {
        world.wires.ascii.unplug();
        await sleep(clock, 3000);
        world.wires.ascii.plugIn();
      }),
      async power(run) {
        world.ascii.stage.powerCycle();
        await sleep(clock, 3000);
        await run();
      },
    };
    const check = await goThrough(new DeviceCheck(bench, TABLE), { hands });
    expect(check.state.steps.filter(({ status }) => status !== 'pass')).toEqual([]);
    expect(foundAt(check, 'distance y')).toBe('It reports going from 0 mm to 10 mm.');
    await expectReplayed(check.file());
  });

  it('moves nothing more once the distance is wrong', async () => {
    const { bench } = await virtualDemo();
    const check = await goThrough(new DeviceCheck(bench, TABLE), { until: 'distance x' });
    await check.run('distance x');
    await check.answer('distance x', false);
    expect([nextOf(check), statuses(check)['stop x']]).toEqual([undefined, 'skipped']);
  });

  it('is stopped by Stop all, which is no verdict', async () => {
    const { bench, world, clock } = await virtualDemo();
    const check = await goThrough(new DeviceCheck(bench, TABLE), { until: 'stop x' });
    await Promise.all([check.run('stop x'), sleep(clock, 300).then(() => bench.stopAll())]);
    await sleep(clock, 5000);
    expect(statuses(check)['stop x']).toBe('waiting');
    expect(world.ascii.x.physicalAt(clock.nowMs())).toBeLessThan(11);
  });
});

describe('a saved check, played to the drivers', () => {
  it.each([
    ['daq', 1],
    ['daq', 2],
    ['daq', 5],
    ['old stages', 1],
    ['old stages', 2],
  ])('gives again what was found on "%s" at %d, though the bench was polling', async (line, address) => {
    const { bench } = await virtualDemo();
    const stops = [bench.io.startPolling(), bench.axes.startPolling()];
    const check = await goThrough(new DeviceCheck(bench, { line, address }));
    stops.forEach((stop) => stop());
    expect(check.state.steps.filter(({ status }) => status === 'fail')).toEqual([]);
    await expectReplayed(check.file());
  });

  it('shows when the drivers take a reply differently', async () => {
    const { bench } = await virtualDemo();
    const text = JSON.stringify((await goThrough(new DeviceCheck(bench, RELAYS))).file());
    const found = await replayCheck(JSON.parse(text.replace('!0200\\r', '!0202\\r')));
    expect(found.outputs).toEqual(['Relay 0: on\nRelay 1: on\nRelay 2: on\nRelay 3: on']);
  });

  it.each(readdirSync(CAPTURES).filter((name) => name.endsWith('.json')))('%s', async (name) => {
    await expectReplayed(JSON.parse(readFileSync(`${CAPTURES}/${name}`, 'utf8')));
  });
});
