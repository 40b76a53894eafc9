import type { Bench } from '../../main/bench/bench';
import { defaultDataDir } from '../../main/files/data-dir';
import { checkDestination } from '../../main/runs/export/destination';
import { exportRun } from '../../main/runs/export/export-run';
import { RunStore } from '../../main/runs/store';
import { planScan } from '../../main/scan/plan-scan';
import { readProtocolFile } from '../../main/scan/protocol-file';
import { startScan } from '../../main/scan/start-scan';
import { asSwitch } from '../../shared/arguments';
import { errorOf } from '../../shared/errors';
import { pathOf } from '../../shared/scan/planner';
import { parseProtocol, type Protocol } from '../../shared/scan/protocol';
import type { SiteReading } from '../../shared/scan/state';

export interface Plan {
  durationS: number;
  warnings: string[];
  /** In visiting order. For TDI, the two ends of each pass. */
  points: { xMm: number; yMm: number; focusMm?: number; well?: string; site?: number }[];
  /** These three are for imaging. */
  direction?: 'x' | 'y';
  passes?: number;
  speedMmPerS?: number;
}

export interface SiteResult {
  well: string;
  site?: number;
  /** Which read of the plate, from 1. */
  cycle: number;
  /** As the stage reported them. */
  xMm: number;
  yMm: number;
  readings: ({ channel: string } & (
    { value: number; deviation?: number } | { value: null; reason: string }
  ))[];
}

export interface ScanOptions {
  /** Homes the axes that need it. Without this, an unhomed stage is refused. */
  home?: boolean;
  /** Also writes the run to this CSV file. */
  out?: string;
  /** Where the run is stored. By default it appears on the app's Runs screen. */
  dataDir?: string;
  onSite?: (site: SiteResult) => void;
  signal?: AbortSignal;
}

export interface ScanResult {
  runId: number;
  /** Empty for imaging. */
  sites: SiteResult[];
}

async function protocolOf(source: string | object): Promise<Protocol> {
  return typeof source === 'string' ? readProtocolFile(source) : parseProtocol(source);
}

/** @internal */
export async function plan(bench: Bench, source: string | object, signal?: AbortSignal): Promise<Plan> {
  const planned = await planScan(bench, await protocolOf(source), { signal });
  const { durationS, warnings, refusal } = planned;
  const common = {
    durationS,
    warnings: refusal ? [...warnings, refusal] : warnings,
    points: [...pathOf(planned)],
  };
  if (planned.kind === 'wells') return common;
  return {
    ...common,
    direction: planned.direction,
    passes: planned.passes.length,
    speedMmPerS: planned.speedMmPerS,
  };
}

function siteOf({ point: { well, site }, cycle, stageMm: [xMm, yMm], channels }: SiteReading): SiteResult {
  return { well, site, cycle, xMm, yMm, readings: channels };
}

/** @internal */
export async function scan(bench: Bench, source: string | object, options: ScanOptions): Promise<ScanResult> {
  const home = asSwitch(options.home ?? false, 'The option "home"');
  const { out, dataDir = defaultDataDir(), onSite, signal } = options;
  const protocol = await protocolOf(source);
  if (out !== undefined) await checkDestination(out);
  const store = new RunStore(dataDir);
  try {
    const running = await startScan(bench, protocol, { store, home, signal, onFault: 'fail' });
    const sites: SiteResult[] = [];
    running.read.on((reading) => {
      const site = siteOf(reading);
      sites.push(site);
      onSite?.(site);
    });
    const { fault } = await running.done;
    const runId = Number(running.runId);
    if (out !== undefined) await exportRun(store, runId, out);
    if (fault) throw errorOf({ ...fault, details: { ...fault.details, runId } });
    return { runId, sites };
  } finally {
    store.close();
  }
}
