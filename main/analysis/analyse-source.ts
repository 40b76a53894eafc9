import { analysePlate } from '../../shared/analysis/analyse';
import { overlaid } from '../../shared/analysis/labels';
import type { PlateSetup } from '../../shared/analysis/plate-state';
import type { AnalysisResult } from '../../shared/analysis/result';
import { parseAnalysis, type Analysis } from '../../shared/analysis/settings';
import { BenchlineError } from '../../shared/errors';
import { flagOf, type Answers, type QuestionKey } from '../../shared/import-choices';
import type { Grid } from '../../shared/plate/wells';
import { parseProtocol, type Labels } from '../../shared/scan/protocol';
import { readJsonFile } from '../files/json-file';
import { Choices } from '../importers/choices';
import { importFile } from '../importers/import-file';
import { inTurns } from '../in-turns';
import type { RunStore } from '../runs/store';
import { analyseRun } from './analyse-run';
import { readPlateFile } from './file-readings';
import { plateStateOf } from './run-edits';

// What the command line and the library share.

const mapFlagOf = (key: QuestionKey): string => flagOf(key).replace('--', '--map-');

interface AnalyseRequest {
  /** A file's path or its content: an analysis, or a protocol that has one. */
  analysis?: string | object;
  /** The path of a plate map, whose labels go over those that the readings have. */
  map?: string;
  /** How to read the file of readings. What that has no question about, such as a CSV's sheet, goes for the map. */
  answers?: Answers;
  /** How to read the map. */
  mapAnswers?: Answers;
  signal?: AbortSignal;
}

async function readSetup(given: AnalyseRequest['analysis']): Promise<PlateSetup> {
  if (given === undefined) return {};
  const [value, source] = typeof given === 'string' ? [await readJsonFile(given), given] : [given, undefined];
  const format: unknown = typeof value === 'object' && value && 'format' in value ? value.format : undefined;
  if (format !== 'benchline-protocol') return { analysis: parseAnalysis(value, source) };
  const protocol = parseProtocol(value, source);
  if (protocol.kind === 'wells' && protocol.analysis) return protocol;
  throw new BenchlineError(
    'invalid-file',
    `${source ?? 'The protocol'} has no analysis. Add one in the Wells step.`,
  );
}

function required(analysis: Analysis | undefined, what: string): Analysis {
  if (analysis) return analysis;
  throw new BenchlineError('invalid-input', `${what} has no analysis of its own. Give an analysis file.`);
}

async function withMap(
  labels: Labels,
  request: AnalyseRequest,
  plate?: Grid,
): Promise<{ labels: Labels; notes: string[] }> {
  if (request.map === undefined) return { labels, notes: [] };
  const given = Object.entries(request.mapAnswers ?? {}).filter(([, answer]) => answer !== undefined);
  const answers = { ...request.answers, ...Object.fromEntries(given) };
  const map = await importFile(request.map, { wanted: 'plate-map', plate, answers, flagFor: mapFlagOf });
  return map.kind === 'plate-map'
    ? { labels: overlaid(labels, map.labels), notes: map.notes }
    : { labels, notes: [] };
}

/** A run has its own labels, so a protocol gives it only the analysis. */
export async function analyseStored(
  store: RunStore,
  id: number,
  request: AnalyseRequest,
): Promise<AnalysisResult> {
  const run = store.get(id);
  const state = plateStateOf(store, run);
  const analysis = required((await readSetup(request.analysis)).analysis ?? state.analysis, `Run ${id}`);
  const { labels, notes } = await withMap(state.labels, request, run.plate);
  const { result } = await analyseRun(store, run, { ...state, labels, analysis }, request);
  const simulated = run.simulated ? ['The readings are simulated.'] : [];
  return { ...result, messages: [...simulated, ...notes, ...result.messages] };
}

/** A protocol's plate map fills in what the file does not say. */
export async function analyseFile(path: string, request: AnalyseRequest): Promise<AnalysisResult> {
  const setup = await readSetup(request.analysis);
  const analysis = required(setup.analysis, path);
  const choices = new Choices(path, request.answers);
  const file = await readPlateFile(path, analysis, choices);
  const { labels, notes } = await withMap(overlaid(setup.labels, file.data.labels), {
    ...request,
    answers: choices.unusedAnswers,
  });
  const leaveOut = [...file.leftOut, ...(analysis.leaveOut ?? [])];
  const { result } = await inTurns(
    analysePlate({ ...file.data, labels }, { ...analysis, leaveOut }),
    request,
  );
  return { ...result, messages: [...file.notes, ...notes, ...result.messages] };
}
