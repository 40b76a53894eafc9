import type { BenchConfig } from '../bench/config';
import type { ChannelMask } from '../bench/io-state';
import type { BenchEvent, DeviceRecord } from '../bench/state';

export type RunKind = 'log' | 'scan' | 'sequence';

/** `interrupted`: the program ended without closing the run, as in a crash or a power cut. */
export type RunStatus = 'running' | 'completed' | 'aborted' | 'failed' | 'interrupted';

export interface RunChannel {
  name: string;
  /** Empty when it has none, or while its module has not answered. */
  unit: string;
  color?: string;
}

/** Where a row was taken. Sites, cycles, passes and frames count from 1. */
export interface RunPlace {
  well?: string;
  site?: number;
  cycle?: number;
  pass?: number;
  frame?: number;
  xMm?: number;
  yMm?: number;
  zMm?: number;
}

/** What the user says about a run, to find it by later. */
export interface RunTags {
  name: string;
  operator?: string;
  sampleId?: string;
  notes?: string;
}

/** What a run's rows hold, and what it was asked to do. */
export interface RunLayout {
  channels: RunChannel[];
  /** The fields of `RunPlace` that become columns. */
  places?: (keyof RunPlace)[];
  /** The headings of a plate map's labels. */
  labels?: string[];
  /** Readings are averages, and each channel gets a column for its standard deviation. */
  deviations?: boolean;
  /** For heat maps and plate-shaped exports. */
  plate?: { rows: number; columns: number };
  /** Rows name a part, and the run gets columns for serial numbers and verdicts. */
  parts?: boolean;
  /** The named checks, which get columns for their value, limits and result. */
  checks?: { name: string; unit: string }[];
  /** Of a sweep: the channel that it steps through, and those that it reads. The run opens as an X-Y chart. */
  xy?: { x: string; y: string[] };
  /** The protocol, sequence or recording options, as JSON. "Run again" hands it back. */
  recipe: unknown;
  /** The sequence that ran this scan. */
  parentId?: number;
  /** Stage settings as they were before a scan tuned them, so that a resume after a crash can put them back. */
  untuned?: { axis: string; setting: 'speed' | 'acceleration' | 'settling'; value: number }[];
  /** Likewise, the modules' enabled channels before a scan narrowed them. */
  channelMasks?: ChannelMask[];
}

/** All that is needed to repeat a run. */
export interface RunSetup extends RunLayout {
  bench: BenchConfig;
  devices: DeviceRecord[];
  /** The bench's outputs. A run of the first release has no record of them. */
  outputs?: RunChannel[];
  appVersion: string;
}

export type RunReading = { channel: string } & (
  { value: number; deviation?: number } | { value: null; reason: string }
);

export interface RunMoment {
  /** Since the start. Never goes back, whatever the PC's clock does. */
  elapsedMs: number;
  wallMs: number;
  /** The time zone at that moment, in minutes east of UTC. */
  offsetMin: number;
}

export interface CheckResult {
  name: string;
  /** Null when there was no reading to check. */
  value: number | null;
  unit: string;
  low?: number;
  high?: number;
  passed: boolean;
}

export type PartVerdict = 'pass' | 'fail' | 'incomplete';

/** One tested part, gathered from the rows that name it. */
export interface RunPart {
  number: number;
  serial: string;
  checks: CheckResult[];
  /** Left out while it is under test, and when the run was interrupted. */
  verdict?: PartVerdict;
}

/** In the order of the run's `outputs`: 1 or 0 for a relay, and null while it was not known. */
export type OutputStates = readonly (number | null)[];

export interface RowContent extends RunPlace {
  /** Only the channels that were read for this row. */
  readings: readonly RunReading[];
  /** In the order of the run's `labels`. */
  labels?: readonly string[];
  /** The part under test, from 1. */
  part?: number;
  serial?: string;
  /** A check's row has that one. A part's last row has one for each name, and the verdict. */
  checks?: readonly CheckResult[];
  verdict?: PartVerdict;
  note?: string;
}

export interface RunRow extends RunMoment, RowContent {
  /** Only in the first row, and in those before which an output changed. */
  outputs?: OutputStates;
}

export interface RunEvent extends RunMoment {
  kind: BenchEvent['kind'] | 'clock' | 'pause' | 'resume' | 'check' | 'step' | 'dark' | 'edit';
  text: string;
  subject?: string;
  /** As JSON: the readings of a `dark`, or what an `edit` changed. Only `RunStore.eventsOfKind` reads it back. */
  data?: unknown;
}

export interface RunOutcome {
  status: 'completed' | 'aborted' | 'failed';
  /** Why it ended early. */
  message?: string;
  /** Of a sequence that checks readings against limits. */
  verdict?: 'pass' | 'fail';
}

export interface RunSummary extends RunTags, Omit<RunOutcome, 'status'> {
  id: number;
  kind: RunKind;
  status: RunStatus;
  simulated: boolean;
  /** ISO 8601, with the offset of the place where it ran. */
  startedAt: string;
  durationS: number;
  rowCount: number;
  eventCount: number;
}

export type RunDetails = RunSummary & RunSetup;

export interface RunFilter {
  /** Every word must be in the name, operator, sample id, notes or a part's serial number. */
  text?: string;
  kind?: RunKind;
  /** The first and last day, as YYYY-MM-DD. */
  from?: string;
  to?: string;
}

/** For a heat map, by well. A failed well is null, and one that was not read has no entry. */
export interface PlateValues {
  values: Map<string, number | null>;
  /** Why a well failed. */
  reasons: Map<string, string>;
  cycles: number;
}
