import { hasCode } from '../../../shared/errors';
import type { IoBus } from '../../instruments/io';
import { openIoLine } from '../../instruments/protocols';
import type { Transport } from '../../transport/transport';
import type { BenchContext, BenchLine, LineUser } from '../contracts';
import { lineDown } from './module-link';
import { IoModule } from './io-module';

/** Longer than a module takes to restart. */
const SILENCE_MS = 2000;
/** Where nothing has answered since the port was opened, opening it again is unlikely to help. */
const SILENCE_FROM_THE_START_MS = 30_000;

/** The bus and the modules of one line, across reconnections. */
export class IoLine implements LineUser {
  readonly modules: IoModule[];
  #bus: IoBus | undefined;
  #silenceTimeoutMs = SILENCE_FROM_THE_START_MS;
  #silentCount = 0;
  #silentSinceMs: number | undefined;

  constructor(
    private readonly context: BenchContext,
    private readonly line: BenchLine,
  ) {
    const { modules, inputs, outputs } = context.config;
    const onLine = [...modules, ...inputs, ...outputs].filter((entry) => entry.line === this.name);
    const addresses = [...new Set(onLine.map(({ address }) => address))].sort((a, b) => a - b);
    this.modules = addresses.map((address) => new IoModule(context, line, address));
    for (const { link } of this.modules) link.changed.on(() => this.#watchForSilence());
    line.use(this);
  }

  get name(): string {
    return this.line.config.name;
  }

  get bus(): IoBus {
    if (this.#bus) return this.#bus;
    throw lineDown(this.line);
  }

  async attach(transport: Transport): Promise<void> {
    const { context, line } = this;
    const { protocol, replyTimeoutMs } = line.config;
    const bus = (this.#bus = openIoLine(protocol, transport, {
      clock: context.clock,
      log: line.log,
      replyTimeoutMs,
      bench: () => context.config,
      lineName: this.name,
    }));
    this.#silenceTimeoutMs = SILENCE_FROM_THE_START_MS;
    this.#silentSinceMs = undefined;
    await Promise.all(this.modules.map(({ link }) => link.attach(bus)));
  }

  async close(): Promise<void> {
    await this.#bus?.close?.();
  }

  detach(): void {
    this.#bus = undefined;
    for (const { link } of this.modules) link.detach();
  }

  /** A pulled adapter may give no close event, and then shows only as every module falling silent. */
  #watchForSilence(): void {
    if (!this.#bus) return;
    // A module of unknown model is never asked again, so it shows nothing either way.
    const links = this.modules
      .map(({ link }) => link)
      .filter(({ problem }) => problem?.code !== 'unknown-model');
    const silentCount = links.filter(({ problem }) => hasCode(problem, 'reply-timeout')).length;
    if (links.some(({ problem }) => !problem)) this.#silenceTimeoutMs = SILENCE_MS;
    // With nothing polling, the others would not be missed. One is enough to tell, and the next follows if it is gone.
    if (silentCount > this.#silentCount) links.find(({ problem }) => !problem)?.ping();
    this.#silentCount = silentCount;
    if (silentCount === 0 || silentCount < links.length) {
      this.#silentSinceMs = undefined;
      return;
    }
    const nowMs = this.context.clock.nowMs();
    if (nowMs - (this.#silentSinceMs ??= nowMs) >= this.#silenceTimeoutMs)
      this.line.reconnect('no module answers');
  }
}
