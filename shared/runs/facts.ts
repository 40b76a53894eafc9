import { withSources } from '../bench/channels';
import { scalingWords } from '../bench/scaling';
import type { RunDetails, RunEvent, RunKind, RunStatus } from './records';
import type { ResultTable } from './results';
import { formatDuration } from './time';

export const KIND_NAMES: Record<RunKind, string> = { log: 'Recording', scan: 'Scan', sequence: 'Sequence' };

export const STATUS_NAMES: Record<RunStatus, string> = {
  running: 'Running',
  completed: 'Completed',
  aborted: 'Aborted',
  failed: 'Failed',
  interrupted: 'Interrupted',
};

export const EVENT_KINDS: Record<RunEvent['kind'], string> = {
  output: 'Output',
  alarm: 'Alarm',
  'alarm-cleared': 'Alarm cleared',
  gap: 'Gap',
  restored: 'Restored',
  device: 'Device',
  'stop-all': 'Stop all',
  note: 'Note',
  clock: 'Clock',
  pause: 'Pause',
  resume: 'Resume',
  check: 'Check',
  step: 'Step',
  dark: 'Dark reading',
  edit: 'Edit',
};

/** Who, when, where and how it ended, for the report and the workbook. What a run does not have is left out. */
export function factsOfRun(run: RunDetails): [name: string, value: string][] {
  const facts: [string, string | undefined][] = [
    ['Run', `${run.id}: ${run.name}`],
    ['Kind', KIND_NAMES[run.kind]],
    ['Simulated', run.simulated ? 'Yes: not measured on real devices' : undefined],
    ['Operator', run.operator ?? 'Not given'],
    ['Sample ID', run.sampleId],
    ['Started', run.startedAt.replace(/T(.{8})(?:\.\d+)?/, ' $1 UTC')],
    ['Duration', formatDuration(run.durationS)],
    ['Status', [STATUS_NAMES[run.status], run.message].filter(Boolean).join('. ')],
    ['Verdict', run.verdict?.toUpperCase()],
    ['Bench', run.bench.name],
    ['Benchline', run.appVersion],
    ['Notes', run.notes],
  ];
  return facts.flatMap(([name, value]) => (value ? [[name, value]] : []));
}

/** The run's channels, and those that they were worked out from. */
export function channelTable({ bench, channels }: RunDetails): ResultTable {
  const used = withSources(
    bench,
    channels.map(({ name }) => name),
  );
  const rows = [
    ...bench.inputs.map(
      (input) => [input.name, input.line, input.address, input.channel, scalingWords(input)] as const,
    ),
    ...(bench.computed ?? []).map(
      ({ name, formula }) => [name, null, null, null, `Computed: ${formula}`] as const,
    ),
  ];
  return {
    name: 'Channels',
    columns: ['Name', 'Line', 'Address', 'Channel', 'Scaling'],
    rows: rows.filter(([name]) => used.has(name)).map((row) => [...row]),
  };
}

export function deviceTable({ devices }: RunDetails): ResultTable {
  return {
    name: 'Devices',
    columns: ['Model', 'Line', 'Address', 'Firmware', 'Serial number'],
    rows: devices.map(({ model, line, address, firmware = null, serialNumber = null }) => [
      model,
      line,
      address,
      firmware,
      serialNumber,
    ]),
  };
}
