import { describe, expect, it } from 'vitest';
import { renumberPort } from '../../../main/bench/axes/renumber-port';
import { Bench } from '../../../main/bench/bench';
import { parseBench } from '../../../main/bench/bench-file';
import { discover } from '../../../main/bench/discovery/discover';
import { simulatedPorts } from '../../../main/simulator/simulated-ports';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { SimulatedWire } from '../../../main/simulator/wire';
import { SimulatedAsciiChain } from '../../../main/simulator/zaber-ascii/chain';
import * as models from '../../../main/simulator/zaber-ascii/models';
import { addFound } from '../../../shared/bench/add-found';
import { checkLabel, FAMILIES } from '../../../shared/zaber/families';
import { listProducts } from '../../../shared/zaber/products';

const PORT = { endpoint: 'A', protocol: 'zaber-ascii', baud: 115200 } as const;
const EMPTY = parseBench({ format: 'benchline-bench', version: 1, lines: [] });
const LABELS = FAMILIES.flatMap(({ labels }) => labels);
const label = (name: string) => LABELS.find((each) => each.name === name);

function chainOf(...specs: models.AsciiDeviceSpec[]) {
  const clock = new VirtualClock();
  const wire = new SimulatedWire('A', clock, 115200);
  const { devices } = new SimulatedAsciiChain(wire, specs);
  const system = { clock, ports: simulatedPorts([wire]) };
  return { devices, system, search: () => discover('A', PORT, system) };
}

const added = (found, answers = [], config = EMPTY) =>
  addFound(config, found, { answers }).axes.map(({ name, role, address, axis }) => [
    name,
    role,
    address,
    axis,
  ]);

describe('a search', () => {
  it('finds a factory-fresh chain once it is renumbered, and writes nothing itself', async () => {
    const specs = [models.unlistedXyStage, models.focusStage, models.lampController];
    const { devices, system, search } = chainOf(...specs.map((spec, at) => spec({ serialNumber: at + 1 })));
    await expect(search()).rejects.toMatchObject({ code: 'address-conflict' });
    expect(await renumberPort(PORT, undefined, system)).toBe(3);
    for (const device of devices) device.heard.length = 0;
    const found = await search();
    expect(found.map(({ address, description }) => [address, description])).toEqual([
      [1, '2 axes of unknown step size'],
      [2, 'Linear stage'],
      [3, 'Left out: 4 lamp channels'],
    ]);
    expect(devices.flatMap(({ heard }) => heard).filter((text) => !/^(get |$)/.test(text))).toEqual([]);
    expect(added(found)).toEqual([
      ['x', 'x', 1, 2],
      ['y', 'y', 1, 1],
      ['X-LSM025A', undefined, 2, 1],
    ]);
  });

  it("leaves out a controller's empty socket, and takes its longer stage as X", async () => {
    const found = await chainOf(models.fourSocketController()).search();
    expect(found[0].description).toBe('3 axes. Left out: 1 empty socket');
    expect(added(found)).toEqual([
      ['x', 'x', 1, 2],
      ['y', 'y', 1, 1],
      [expect.stringMatching(/^LSM025A/), undefined, 1, 3],
    ]);
  });

  it.each([
    ['an X-ADR130', models.xyStage],
    ['an ASR whose upper stage is in socket 1', models.controller],
  ])('keeps axis 1 as X on %s', async (_, spec) => {
    expect(added(await chainOf(spec()).search())).toEqual([
      ['x', 'x', 1, 1],
      ['y', 'y', 1, 2],
    ]);
  });

  it('adds a stage that awaits activation, since only an axis on the bench has that button', async () => {
    const { devices, search } = chainOf(models.fourSocketController());
    devices[0].axes[2].replug();
    expect(added(await search()).map(([, , , axis]) => axis)).toEqual([2, 1, 3]);
  });

  it('gives a stage that was built to order no scale', async () => {
    const spec = models.focusStage();
    const [found] = await chainOf({ ...spec, axes: [{ ...spec.axes[0], modified: true }] }).search();
    expect(found).toMatchObject({ description: 'Stage built to order', axes: ['native'] });
  });
});

describe("the name on a stage's label", () => {
  const motorsOf = async (spec) => (await chainOf(spec).search())[0].motors;

  it('gives the step when the travel fits, and no other label does', async () => {
    const motors = await motorsOf(models.unlistedXyStage());
    const stepSize = { unit: 'mm', perFullStep: 0.01 };
    expect(checkLabel(label('ASR100B120B'), motors)).toEqual({
      travel: '100 × 120 mm',
      answers: [
        { axis: 1, model: 'ASR100B120B', stepSize, deck: 'lower' },
        { axis: 2, model: 'ASR100B120B', stepSize, deck: 'upper' },
      ],
    });
    expect(LABELS.filter((each) => 'answers' in checkLabel(each, motors))).toHaveLength(1);
  });

  it('is kept with the product that it was given for', async () => {
    const { search, system } = chainOf(models.linearStage({ deviceId: 99_003 }));
    const found = await search();
    const { answers } = checkLabel(label('LSM100A'), found[0].motors);
    const config = addFound(EMPTY, found, { answers: [{ ...answers[0], address: found[0].address }] });
    expect(config.axes).toMatchObject([{ stepSize: { perFullStep: 0.003048 }, stepSizeFor: 99_003 }]);
    await using bench = await Bench.open(config, system);
    expect(bench.devices()).toMatchObject([{ model: 'LSM100A' }]);
  });

  it('is refused when it has another screw', async () => {
    const motors = await motorsOf(models.linearStage({ deviceId: 99_003 }));
    expect(checkLabel(label('LSM100A'), motors)).toMatchObject({ travel: '101.6 mm' });
    expect(checkLabel(label('LSM100B'), motors)).toEqual({
      problem: 'The LSM100B travels 100 mm, but with its step this device would travel 406.4 mm.',
    });
  });

  it('gives no other step when one of its family, travel and letter is misread', () => {
    const partsOf = ({ name }) => /^([A-Z]+)(\d+)(.*)/.exec(name).slice(1);
    const wrong = LABELS.flatMap((real) => {
      const { perFullStep, perCount } = real.size;
      const motors = real.travels.map((travel, at) => {
        const microsteps = travel / (perCount ?? perFullStep / 64);
        return {
          axis: at + 1,
          resolution: perFullStep && 64,
          travelMicrosteps: microsteps,
          turnMicrosteps: microsteps,
        };
      });
      return LABELS.filter(
        (read) => partsOf(read).filter((part, at) => part !== partsOf(real)[at]).length === 1,
      )
        .filter(
          (read) =>
            'answers' in checkLabel(read, motors) && JSON.stringify(read.size) !== JSON.stringify(real.size),
        )
        .map(({ name }) => `${real.name} as ${name}`);
    });
    expect(wrong).toEqual([]);
  });

  it('gives a linear motor its count, and a rotary stage its degrees', async () => {
    const step = async (name, spec) =>
      checkLabel(label(name), await motorsOf(spec({ deviceId: 99_003 }))).answers[0].stepSize;
    expect(await step('ADR130B100B-SAE53', models.xyStage)).toEqual({ unit: 'mm', perFullStep: 1e-6 });
    expect(await step('RSW60A', models.rotaryStage)).toEqual({ unit: 'deg', perFullStep: 0.015 });
  });

  it('has the step of every listed X-series product whose name begins with it', () => {
    const pairs = LABELS.flatMap(({ name, size }) =>
      listProducts()
        .filter(({ model }) => model === `X-${name}` || model.startsWith(`X-${name}-`))
        .map(({ model, size: listed }) => ({ model, size, listed })),
    );
    expect(pairs.length).toBeGreaterThan(200);
    expect(pairs.filter(({ size, listed }) => JSON.stringify(size) !== JSON.stringify(listed))).toEqual([]);
  });
});
