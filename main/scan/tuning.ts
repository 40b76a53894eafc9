import { BenchlineError, hasCode, messageOf } from '../../shared/errors';
import { formatNumber } from '../../shared/numbers';
import type { ScanPlan } from '../../shared/scan/plan';
import type { Bench } from '../bench/bench';
import type { BenchAxis } from '../bench/axes/bench-axis';
import { settingsOf, type Settling, type WaitOptions } from '../instruments/motion/axis';

const UNITS = { speed: 'mm/s', acceleration: 'mm/s²', settling: 'ms' } as const;

interface AxisSetting {
  axis: string;
  setting: keyof typeof UNITS;
  value: number;
}

function settlingOf({ driver, name }: BenchAxis): Settling {
  if (driver.settling) return driver.settling;
  throw new BenchlineError(
    'unsupported',
    `The axis "${name}" has no settling time to tune. Remove it from the tuning.`,
    { axis: name },
  );
}

function readSetting(bench: Bench, { axis, setting }: AxisSetting, options: WaitOptions): Promise<number> {
  const benchAxis = bench.axes.get(axis);
  return setting === 'settling'
    ? settlingOf(benchAxis).readMs(options)
    : settingsOf(benchAxis.driver).get(setting, options);
}

async function writeSetting(
  bench: Bench,
  { axis, setting, value }: AxisSetting,
  options: WaitOptions = {},
): Promise<void> {
  const benchAxis = bench.axes.get(axis);
  if (setting === 'settling') await settlingOf(benchAxis).writeMs(value, options);
  else await settingsOf(benchAxis.driver).set(setting, value, options);
  benchAxis.forget();
}

function settingInWords({ axis, setting, value }: AxisSetting): string {
  return `the ${setting} of "${axis}" to ${formatNumber(Number(value.toPrecision(6)))} ${UNITS[setting]}`;
}

/** The settings that a plan needs on the stage. */
export function tuningOf(plan: ScanPlan): AxisSetting[] {
  const { speedMmPerS, accelerationMmPerS2, settlingMs } = plan.protocol.tuning ?? {};
  const chosenMmPerS =
    plan.kind === 'imaging' && plan.pacing === 'pc' ? plan.protocol.speedMmPerS : undefined;
  return [plan.stage.x, plan.stage.y].flatMap((model) => {
    const slowed = model.speedMmPerS === chosenMmPerS;
    const values: [AxisSetting['setting'], number | undefined][] = [
      ['speed', speedMmPerS || slowed ? model.speedMmPerS : undefined],
      ['acceleration', accelerationMmPerS2 && model.accelerationMmPerS2],
      ['settling', settlingMs],
    ];
    return values.flatMap(([setting, value]) =>
      value === undefined ? [] : [{ axis: model.name, setting, value }],
    );
  });
}

/** The same settings as they are now. */
export function readSettings(
  bench: Bench,
  settings: readonly AxisSetting[],
  options: WaitOptions,
): Promise<AxisSetting[]> {
  return Promise.all(
    settings.map(async (each) => ({ ...each, value: await readSetting(bench, each, options) })),
  );
}

export async function applySettings(
  bench: Bench,
  settings: readonly AxisSetting[],
  signal: AbortSignal,
): Promise<void> {
  for (const setting of settings) {
    await writeSetting(bench, setting, { signal }).catch((error: unknown) => {
      if (!hasCode(error, 'command-rejected', 'out-of-range')) throw error;
      throw new BenchlineError(
        'out-of-range',
        `The stage refused to set ${settingInWords(setting)}. Change the tuning. ${error.message}`,
        error.details,
      );
    });
  }
}

/** One failure does not skip the rest. Resolves with what could not be put back. */
export async function restoreSettings(bench: Bench, settings: readonly AxisSetting[]): Promise<string[]> {
  const problems: string[] = [];
  for (const setting of settings) {
    await writeSetting(bench, setting).catch((error: unknown) => {
      problems.push(
        `Set ${settingInWords(setting)} yourself, as it was before the scan. ${messageOf(error)}`,
      );
    });
  }
  return problems;
}
