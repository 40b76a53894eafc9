import { benchSchema, type BenchConfig } from '../../shared/bench/config';
import { benchProblems } from '../../shared/bench/problems';
import { BenchlineError } from '../../shared/errors';
import { listProblems, parseDocument } from '../../shared/file-format';
import { readJsonFile } from '../files/json-file';
import { parseEndpoint } from '../transport/endpoint';

const LARGEST_BENCH_BYTES = 8 * 2 ** 20;

export function parseBench(value: unknown, source = 'The bench'): BenchConfig {
  const config = parseDocument(benchSchema, value, { format: 'benchline-bench', source });
  const problems = benchProblems(config);
  if (problems.length > 0) {
    const message = `${source} cannot be used: ${listProblems(problems)}. Correct it and try again.`;
    throw new BenchlineError('invalid-file', message, { source });
  }
  for (const line of config.lines) parseEndpoint(line.endpoint);
  return config;
}

export async function readBenchFile(path: string): Promise<BenchConfig> {
  return parseBench(await readJsonFile(path, LARGEST_BENCH_BYTES), path);
}

export function emptyBench(): BenchConfig {
  return parseBench({ format: 'benchline-bench', version: 1 });
}
