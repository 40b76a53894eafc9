import type { Command } from 'commander';
import { once } from 'node:events';
import { writeFrameCsv, writeTileConfiguration } from '../../../main/scan/frame-export';
import { planScan } from '../../../main/scan/plan-scan';
import { readProtocolFile } from '../../../main/scan/protocol-file';
import { scanLines } from '../../../main/scan/resources';
import { BenchlineError } from '../../../shared/errors';
import { countOf } from '../../../shared/imported';
import { tidy } from '../../../shared/plate/xy';
import { formatDuration } from '../../../shared/runs/time';
import { SPEED_LIMIT_WORDS } from '../../../shared/scan/imaging-speed';
import { mm } from '../../../shared/scan/limits';
import type { ScanPlan } from '../../../shared/scan/plan';
import { pathOf } from '../../../shared/scan/planner';
import { print, progress } from '../options';
import { addBenchOptions, withBench } from '../with-bench';

interface PlanFlags {
  json?: boolean;
  frames?: string;
  tiles?: string;
}

export function describePlan(plan: ScanPlan): string[] {
  const { name } = plan.protocol;
  const duration = `about ${formatDuration(plan.durationS)}`;
  if (plan.kind === 'wells') {
    const times = plan.cycles > 1 ? `, ${plan.cycles} times` : '';
    return [
      `${name}: ${countOf(plan.points.length, plan.protocol.sites ? 'site' : 'well')}${times}, ${duration}`,
    ];
  }
  const { frames, passes, direction, speedMmPerS, speedLimit, tdi } = plan;
  return [
    `${name}: ${tdi ? '' : `${countOf(frames, 'frame')} in `}${countOf(passes.length, 'pass', 'passes')} along ${direction.toUpperCase()}, ${duration}`,
    `Speed: ${mm(speedMmPerS)} mm/s, set by ${SPEED_LIMIT_WORDS[speedLimit]}`,
    ...(tdi
      ? [`Pulse pitch: ${mm(tdi.pulsePitchUm)} µm. Set the camera's multiplier to ${tdi.multiplier}.`]
      : []),
    plan.cameraTurn,
  ];
}

function summaryOf(plan: ScanPlan): object {
  const { kind, durationS, refusal, focusMapShape, focusRangeMm } = plan;
  const warnings = refusal ? [...plan.warnings, refusal] : plan.warnings;
  const common = {
    name: plan.protocol.name,
    kind,
    durationS,
    warnings,
    refusal,
    focusMapShape,
    focusRangeMm,
  };
  if (plan.kind === 'wells') return { ...common, cycles: plan.cycles };
  const { protocol, direction, passes, frames, speedMmPerS, speedLimit, fieldMm, pacing, tdi } = plan;
  return {
    ...common,
    mode: protocol.mode,
    direction,
    passes: passes.length,
    frames,
    speedMmPerS,
    speedLimit,
    fieldMm: tidy(fieldMm),
    pacing,
    tdi,
  };
}

/** A point to a line, written as it goes: there can be millions. */
async function printPlanJson(plan: ScanPlan): Promise<void> {
  let text = `${JSON.stringify(summaryOf(plan), null, 2).slice(0, -2)},\n  "points": [`;
  let separator = '';
  for (const point of pathOf(plan)) {
    text += `${separator}\n    ${JSON.stringify(point)}`;
    separator = ',';
    if (text.length < 2 ** 16) continue;
    if (!process.stdout.write(text)) await once(process.stdout, 'drain');
    text = '';
  }
  print(`${text}\n  ]\n}`);
}

async function writeFrameFiles(plan: ScanPlan, { frames, tiles }: PlanFlags): Promise<void> {
  if (frames === undefined && tiles === undefined) return;
  if (plan.kind !== 'imaging') {
    throw new BenchlineError(
      'invalid-input',
      '--frames and --tiles need an imaging protocol, and this one reads channels.',
    );
  }
  if (plan.refusal) throw new BenchlineError('invalid-input', plan.refusal);
  if (frames !== undefined) await writeFrameCsv(frames, plan);
  if (tiles !== undefined) await writeTileConfiguration(tiles, plan);
}

export function addPlanCommand(program: Command): void {
  addBenchOptions(program.command('plan'))
    .description('check and time a scan, and move nothing')
    .argument('<PROTOCOL>', 'a protocol file')
    .option('--json', 'print the plan as JSON, with every point')
    .option('--frames <CSV>', "write each frame's planned position")
    .option('--tiles <FILE>', 'write a TileConfiguration.txt for Fiji')
    .action(async (path: string, flags: PlanFlags, command: Command) => {
      const protocol = await readProtocolFile(path);
      await withBench(
        command,
        async ({ bench, signal }) => {
          const plan = await planScan(bench, protocol, { signal });
          await writeFrameFiles(plan, flags);
          if (flags.json) return printPlanJson(plan);
          describePlan(plan).forEach(print);
          for (const warning of plan.warnings) progress(`Warning: ${warning}`);
          if (plan.refusal) progress(`It cannot run yet. ${plan.refusal}`);
        },
        { lines: (config) => scanLines(config, protocol) },
      );
    });
}
