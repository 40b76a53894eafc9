import type { PortSearch } from '../../../shared/bench/discovery';
import { BenchlineError, hasCode, messageOf } from '../../../shared/errors';
import { Emitter } from '../../emitter';
import type { Bench } from '../bench';
import { discover, type DiscoverOptions } from './discover';

/** "Find devices": searches the chosen ports side by side, and keeps the results for the screen. */
export class PortSearches {
  readonly changed = new Emitter();
  searches: PortSearch[] = [];
  #controller: AbortController | undefined;

  async run(bench: Bench, endpoints: readonly string[], full: boolean): Promise<void> {
    if (this.#controller)
      throw new BenchlineError('in-use', 'A search is running. Wait for it, or cancel it.');
    const busy = bench.activities.list()[0];
    const taken = bench.lines.find(({ state }) => endpoints.includes(state.endpoint));
    if (busy && taken) {
      const message = `Searching ${taken.state.endpoint} would interrupt ${busy.label}. Stop that first, or leave the port out.`;
      throw new BenchlineError('in-use', message);
    }
    // As an activity, it ends on Stop all, which gives a borrowed line back.
    const activity = bench.activities.begin({ kind: 'manual', label: 'the search for devices' });
    const controller = (this.#controller = new AbortController());
    activity.signal.addEventListener('abort', () => controller.abort());
    this.searches = endpoints.map((endpoint) => ({
      endpoint,
      status: 'searching',
      fraction: 0,
      trying: '',
      found: [],
    }));
    await Promise.all(
      this.searches.map((search) => this.#search(bench, search, { full, signal: controller.signal })),
    );
    this.#controller = undefined;
    activity.end();
  }

  cancel(): void {
    this.#controller?.abort();
  }

  /** Forgets one port's results, or all. */
  clear(endpoint?: string): void {
    this.searches = this.searches.filter((search) => endpoint !== undefined && search.endpoint !== endpoint);
    this.changed.emit();
  }

  async #search(bench: Bench, search: PortSearch, scope: DiscoverOptions): Promise<void> {
    const update = (change: Partial<PortSearch>): void => {
      Object.assign(search, change);
      this.changed.emit();
    };
    const line = bench.lines.find(({ state }) => state.endpoint === search.endpoint);
    const options: DiscoverOptions = {
      ...scope,
      onProgress: update,
      onFound: (device) => update({ found: [...search.found, device] }),
    };
    const work = (): Promise<unknown> => discover(search.endpoint, options, bench);
    try {
      update({});
      await (line ? line.lend(work) : work());
      update({ status: 'done', fraction: 1 });
    } catch (error) {
      update(
        hasCode(error, 'aborted') ? { status: 'cancelled' } : { status: 'failed', problem: messageOf(error) },
      );
    }
  }
}
