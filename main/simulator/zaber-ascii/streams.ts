import type { SimulatedAsciiAxis } from './axis';
import type { SimulatedIo } from './io';
import { LiveStream, type LiveStreamHost } from './live-stream';
import type { AsciiDeviceSpec } from './models';
import { PATH_SETTINGS, readAction, type StreamAction } from './stream-actions';
import type { Timeline } from './timeline';
import { numbered, refuse, whole } from './words';

export const STREAM_COUNT = 2;
export const BUFFER_COUNT = 100;

interface StreamBuffer {
  axisCount: number;
  lines: { text: string; action: StreamAction }[];
}

interface StreamDevice {
  spec: AsciiDeviceSpec;
  firmware: number;
  axes: readonly SimulatedAsciiAxis[];
  io: SimulatedIo;
  time: Timeline;
}

/** A device's streams and the buffers that they share. */
export class SimulatedStreams {
  readonly #buffers = new Map<number, StreamBuffer>();
  readonly #live = new Map<number, LiveStream>();
  readonly #storing = new Map<number, StreamBuffer>();
  readonly #host: LiveStreamHost;

  constructor(private readonly device: StreamDevice) {
    this.#host = {
      time: device.time,
      io: device.io,
      queueDepth: device.spec.queueDepth ?? 32,
      bufferActions: (number, axisCount) => {
        const buffer = this.#buffers.get(number);
        if (buffer?.axisCount !== axisCount || this.#isOpen(buffer)) return undefined;
        return buffer.lines.map(({ action }) => action);
      },
    };
  }

  /** The streams that are live or storing. */
  get inUse(): number[] {
    return [
      ...[...this.#live].filter(([, live]) => live.open).map(([number]) => number),
      ...this.#storing.keys(),
    ];
  }

  reset(): void {
    this.#live.clear();
    this.#storing.clear();
  }

  /** Returns the reply's data, or its info lines. */
  command([first, ...words]: string[]): string | string[] | undefined {
    if (first === 'buffer') return this.#bufferCommand(words);
    const number = whole(first, 1, STREAM_COUNT);
    const live = this.#live.get(number)?.open ? this.#live.get(number) : undefined;
    const buffer = this.#storing.get(number);
    if (words[0] === 'setup') return void this.#setUp(number, words.slice(1));
    if (words[0] === 'info') {
      if (!live) return buffer ? `store ${buffer.axisCount} - - - -` : 'disabled - - - - -';
      return ['live', live.axes.length, ...PATH_SETTINGS.map((name) => live.path[name]), live.failure].join(
        ' ',
      );
    }
    if (words[0] === 'fifo') {
      const method = words[1] === 'cork' || words[1] === 'uncork' ? words[1] : refuse('BADCOMMAND');
      return void (live ?? refuse('BADDATA'))[method]();
    }
    const axisCount = live?.axes.length ?? buffer?.axisCount ?? refuse('BADDATA');
    const action = readAction(words, { ...this.device, axisCount });
    live?.add(action);
    if (buffer && this.#storedCount >= (this.device.spec.bufferCapacity ?? 4000)) refuse('FULL');
    buffer?.lines.push({ text: words.join(' '), action });
    return undefined;
  }

  get #storedCount(): number {
    return [...this.#buffers.values()].reduce((sum, { lines }) => sum + lines.length, 0);
  }

  #isOpen(buffer: StreamBuffer | undefined): boolean {
    return [...this.#storing.values()].some((each) => each === buffer);
  }

  #setUp(number: number, [mode, ...words]: string[]): void {
    if (mode === 'disable') {
      this.#live.get(number)?.close();
      this.#storing.delete(number);
      return;
    }
    if (mode !== 'live' && mode !== 'store') refuse('BADCOMMAND');
    if (this.inUse.includes(number)) refuse('BADDATA');
    if (mode === 'store') {
      const bufferNumber = whole(words[0], 1, BUFFER_COUNT);
      const buffer = { axisCount: whole(words[1], 1, this.device.axes.length), lines: [] };
      if (this.#buffers.has(bufferNumber)) refuse('BADDATA');
      this.#buffers.set(bufferNumber, buffer);
      this.#storing.set(number, buffer);
      return;
    }
    const axes = words.map((word) => numbered(this.device.axes, word));
    const taken = [...this.#live.values()].flatMap((live) => (live.open ? live.axes : []));
    if (axes.length === 0 || new Set([...axes, ...taken]).size < axes.length + taken.length)
      refuse('BADDATA');
    if (axes.some((axis) => axis.flags.has('WR'))) refuse('BADDATA');
    if (axes.some((axis) => axis.activity)) refuse('STATUSBUSY');
    this.#live.set(number, new LiveStream(axes, this.#host));
  }

  #bufferCommand([first, verb]: string[]): string[] | undefined {
    if (first === 'list') return [...this.#buffers.keys()].map(String);
    const number = whole(first, 1, BUFFER_COUNT);
    const buffer = this.#buffers.get(number);
    if (verb === 'print') {
      const { axisCount, lines } = buffer ?? refuse('BADDATA');
      return [`setup store ${number} ${axisCount}`, ...lines.map(({ text }) => text), 'setup disable'];
    }
    if (verb !== 'erase') refuse('BADCOMMAND');
    if (this.#isOpen(buffer)) refuse('STATUSBUSY');
    this.#buffers.delete(number);
    return undefined;
  }
}
