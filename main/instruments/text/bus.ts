import { BenchlineError, hasCode } from '../../../shared/errors';
import type { Preview, PreviewRequest } from '../../../shared/profiles/preview';
import { profileAt } from '../../../shared/profiles/problems';
import type { TextProfile } from '../../../shared/profiles/text';
import { fromTyped } from '../../../shared/text/escapes';
import { ReplyReader, wrongState } from '../../../shared/text/reply';
import { withDeadline } from '../../clock';
import type { Transport } from '../../transport/transport';
import type { CallOptions, IoIdentity, WantedDevice } from '../io';
import { profileOf, type ProfiledBus } from '../profiled/bus';
import { channelAt } from '../profiled/channels';
import type { IoLineOptions } from '../protocol';
import { TextDevice } from './device';
import { TextLine } from './line';
import { reportedIn } from './outputs';
import { TextStream } from './stream';

const NO_PROFILE: TextProfile = { name: 'instrument', protocol: 'text', inputs: [], outputs: [] };
const END_COMMANDS_TIMEOUT_MS = 2000;

/** The one instrument of a text line. */
export class TextBus implements ProfiledBus {
  readonly #line: TextLine;
  readonly #stream: TextStream;
  /** Kept across silences, with the units that it has seen. */
  #device: TextDevice | undefined;
  /** The profile whose start commands have been sent. */
  #started: TextProfile | undefined;

  constructor(
    transport: Transport,
    private readonly options: IoLineOptions,
  ) {
    this.#line = new TextLine(transport, options);
    this.#stream = new TextStream(this.#line, () => this.#profile);
  }

  async identify(wanted: WantedDevice, options: CallOptions): Promise<IoIdentity> {
    const profile = profileOf(wanted, 'text');
    const { name, start = [] } = profile;
    if (this.#device?.profile !== profile) this.#device = new TextDevice(this.#line, this.#stream, profile);
    const device = this.#device;
    // On every connection, since an instrument that was away may have been switched off.
    this.#started = profile;
    for (const command of start) await this.#line.sendCommand(profile, command, options);
    // A stop does not wait to hear from it: the read-back will show whether it is there.
    if (options.priority !== 'stop') await device.ping(options);
    return { title: name, name, model: name, label: name, open: async () => device };
  }

  /** Nothing but the profile says which commands are questions. */
  onlyReads(text: string): boolean {
    const { inputs, outputs } = this.#profile;
    const states = inputs.flatMap(({ when }) => when ?? []);
    return [...inputs, ...states, ...outputs].some(({ query }) => query === fromTyped(text));
  }

  async send(text: string, { signal }: CallOptions = {}): Promise<string | undefined> {
    const command = fromTyped(text);
    if (/[\r\n\u0100-\uffff]/.test(command))
      throw new BenchlineError(
        'invalid-input',
        'Send one line of plain characters. Benchline adds the line end.',
      );
    return this.#line
      .ask(this.#profile, command, { signal, attempts: 1, fresh: true, accept: () => true })
      .catch((error: unknown) => {
        if (hasCode(error, 'reply-timeout')) return undefined;
        throw error;
      });
  }

  async preview(
    { profile, list, channel: index }: PreviewRequest,
    { signal }: CallOptions = {},
  ): Promise<Preview> {
    if (profile.protocol !== 'text')
      throw new BenchlineError('invalid-input', 'This line needs a text profile.');
    const channel = channelAt<TextProfile[typeof list][number]>(profile[list], index, profile.name);
    if ('when' in channel && channel.when) {
      const state = await this.#line.ask(profile, channel.when.query, { signal, attempts: 1 });
      const result = wrongState(channel, state);
      if (result) return { raw: state, result };
    }
    const raw = channel.query
      ? await this.#line.ask(profile, channel.query, { signal, attempts: 1 })
      : await this.#stream.any(channel);
    const output = list === 'outputs' ? profile.outputs[index] : undefined;
    if (!output)
      return { raw, result: new ReplyReader(channel, profile.decimalComma).read(raw), unit: channel.unit };
    const value = reportedIn(output, raw, profile.decimalComma);
    const result = typeof value === 'string' ? { value: null, reason: value } : { value: Number(value) };
    return { raw, result, unit: channel.unit };
  }

  async close(): Promise<void> {
    const line = this.#line;
    const profile = this.#started;
    this.#started = undefined;
    if (!profile?.end?.length) return;
    const commands = profile.end.map((command) => line.sendCommand(profile, command, { priority: 'stop' }));
    const timeoutError = () => new Error('The end commands could not be sent.');
    // The port closes either way.
    await withDeadline(Promise.all([...commands, line.drain()]), {
      clock: line.clock,
      timeoutMs: line.timeoutMs(profile) + END_COMMANDS_TIMEOUT_MS,
      timeoutError,
    }).catch(() => undefined);
  }

  get #profile(): TextProfile {
    const profile = profileAt(this.options.bench(), { line: this.options.lineName, address: 0 });
    return profile?.protocol === 'text' ? profile : NO_PROFILE;
  }
}
