import { BenchlineError } from '../../shared/errors';
import type { Preview, PreviewRequest } from '../../shared/profiles/preview';
import type { Bench } from '../bench/bench';
import { guardTyped } from '../bench/terminal';
import { isProfiled } from '../instruments/profiled/bus';

/** What a device says now for one channel of a profile that is being edited. */
export async function previewChannel(bench: Bench, line: string, request: PreviewRequest): Promise<Preview> {
  bench.activities.assertIdle();
  const bus = bench.io.bus(line);
  if (!isProfiled(bus)) throw new BenchlineError('unsupported', `The devices of "${line}" take no profile.`);
  const channel = request.profile[request.list][request.channel];
  // A query that was just typed could be any command, as in the terminal.
  const queries = [
    channel && 'query' in channel && channel.query,
    channel && 'when' in channel && channel.when?.query,
  ];
  const onlyReads = queries.every((query) => !query || bus.onlyReads?.(query));
  if (onlyReads) return bus.preview(request);
  return guardTyped(bench, line, (signal) => bus.preview(request, { signal }));
}
