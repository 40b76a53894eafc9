import { hasCode } from '../../../shared/errors';
import { covers, cut, joinSpans } from './blocks';
import type { AskOptions, ModbusLine, Target } from './line';
import { readRequest, type Request, type Span } from './request';
import { EXCEPTION, isRefusal, unlessRefused } from './wording';

/** A span's bytes, or why the device did not give them. */
export type SpanData = Buffer | string;

interface Block extends Span {
  request: Request;
}

const toBlock = (span: Span): Block => ({ ...span, request: readRequest(span) });

/** Reads one device's registers and bits, neighbours in one request. One that it lacks does not spoil the others. */
export class Registers {
  #blocks: Block[];
  #lastAnswered: Request | undefined;

  /** `spans` are all that will be asked for, so that the requests are few and always the same. */
  constructor(
    private readonly line: ModbusLine,
    private readonly target: Target,
    private readonly spans: readonly Span[],
    mostRegisters?: number,
  ) {
    this.#blocks = joinSpans(spans, mostRegisters).map(toBlock);
  }

  requestsFor(spans: readonly Span[]): Request[] {
    return [...new Set(spans.map((span) => this.#blockOf(span).request))];
  }

  /** Rejects only when the device as a whole does not answer. */
  async read(spans: readonly Span[], options: AskOptions): Promise<SpanData[]> {
    const replies = new Map<Block, SpanData | undefined>();
    const results: SpanData[] = [];
    for (const span of spans) {
      for (let data: SpanData | undefined; data === undefined;) {
        const block = this.#blockOf(span);
        data = replies.get(block) ?? (await this.#readBlock(block, options));
        replies.set(block, data);
        if (data !== undefined) results.push(typeof data === 'string' ? data : cut(data, block, span));
      }
    }
    return results;
  }

  /** Shows that the device is there, which a refusal does too. */
  async ping(span: Span, options: AskOptions): Promise<void> {
    const request = this.#lastAnswered ?? this.#blockOf(span).request;
    await this.line.ask(this.target, request, { ...options, skipHoldOff: true }).catch(unlessRefused);
  }

  #blockOf(span: Span): Block {
    const { table, register, count } = span;
    const blocks = this.#blocks;
    const own = blocks.find(
      (block) => block.table === table && block.register === register && block.count === count,
    );
    return own ?? blocks.find((block) => covers(block, span)) ?? toBlock(span);
  }

  /** Undefined when the block was refused and has been taken apart. */
  async #readBlock(block: Block, options: AskOptions): Promise<SpanData | undefined> {
    try {
      const data = await this.line.ask(this.target, block.request, options);
      this.#lastAnswered = block.request;
      return data;
    } catch (error) {
      if (isRefusal(error, EXCEPTION.illegalAddress, EXCEPTION.illegalValue) && this.#split(block))
        return undefined;
      if (isRefusal(error)) return error.message;
      const other = this.#lastAnswered;
      if (!hasCode(error, 'reply-timeout') || !other || other === block.request) throw error;
      // Some devices say nothing to a register that they lack.
      await this.line.ask(this.target, other, { ...options, fresh: false });
      return `The ${this.target.label} answers, but not when asked to ${block.request.purpose}. Check the profile.`;
    }
  }

  #split(block: Block): boolean {
    const parts = this.spans.filter((span) => covers(block, span) && span.count < block.count);
    if (parts.length === 0 || this.spans.some((span) => covers(span, block))) return false;
    this.#blocks = [...this.#blocks.filter((other) => other !== block), ...parts.map(toBlock)];
    return true;
  }
}
