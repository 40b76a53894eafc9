import { analyseFile, analyseStored } from './analyse-source';
import { defaultDataDir } from '../files/data-dir';
import { RunStore } from '../runs/store';
import type { AnalysisResult } from '../../shared/analysis/result';

export type { AnalysisResult };

export interface AnalyseOptions {
  /** The path of a plate map, whose labels go over those that the readings have. */
  map?: string;
  /** Of a workbook that has several: that of the readings, or else the map's. */
  sheet?: string;
  /** Where runs are stored. By default, where the app keeps them. */
  dataDir?: string;
  signal?: AbortSignal;
}

/**
 * Analyses a stored well scan, given its number, or a CSV file or workbook, given its path. `analysis` is an analysis
 * file or a protocol, as a path or as its content. Left out, it is the run's own.
 */
export async function analyse(
  source: number | string,
  analysis?: string | object,
  options: AnalyseOptions = {},
): Promise<AnalysisResult> {
  const { map, sheet, dataDir = defaultDataDir(), signal } = options;
  const request = { analysis, map, signal, answers: { sheet } };
  if (typeof source === 'string') return analyseFile(source, request);
  const store = new RunStore(dataDir);
  try {
    return await analyseStored(store, source, request);
  } finally {
    store.close();
  }
}
