import type { LineConfig } from '../../../shared/bench/config';
import type { PortSearch } from '../../../shared/bench/discovery';
import { PROTOCOL_INFO } from '../../../shared/bench/protocols';
import { BenchlineError, hasCode, messageOf } from '../../../shared/errors';
import { Emitter } from '../../emitter';
import type { Bench } from '../bench';
import type { Attempt } from './attempts';
import { discover, type DiscoverOptions } from './discover';

function notSearched({ name }: LineConfig): BenchlineError {
  const message = `This port has the line "${name}", whose instrument could take a search for commands. Nothing was sent to it.`;
  return new BenchlineError('in-use', message);
}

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
    const started = endpoints.map((endpoint): PortSearch => ({
      endpoint,
      status: 'searching',
      fraction: 0,
      trying: '',
      found: [],
    }));
    // What was found on other ports may not have been added yet.
    const earlier = this.searches.filter(
      ({ endpoint, found }) => found.length > 0 && !endpoints.includes(endpoint),
    );
    this.searches = [...started, ...earlier];
    await Promise.all(
      started.map((search) => this.#search(bench, search, { full, signal: controller.signal })),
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
    let last: Attempt | undefined;
    const options: DiscoverOptions = {
      ...scope,
      replyTimeoutMs: line?.config.replyTimeoutMs,
      onAttempt: (attempt) => (last = attempt),
      onProgress: update,
      onFound: (device) => update({ found: [...search.found, device] }),
    };
    const work = (): Promise<unknown> => discover(search.endpoint, options, bench);
    try {
      update({});
      if (line && PROTOCOL_INFO[line.config.protocol].neverSearched) throw notSearched(line.config);
      await (line ? line.lend(work) : work());
      update({ status: 'done', fraction: 1 });
    } catch (error) {
      const conflict =
        hasCode(error, 'address-conflict') && last ? { protocol: last.protocol, baud: last.baud } : undefined;
      update(
        hasCode(error, 'aborted')
          ? { status: 'cancelled' }
          : { status: 'failed', problem: messageOf(error), conflict },
      );
    }
  }
}
