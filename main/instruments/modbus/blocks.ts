import { isBitTable } from '../../../shared/profiles/modbus';
import type { Span } from './request';

const MOST_REGISTERS = 125;
/** Far below the protocol's 2000, since small devices give no more. */
const MOST_BITS = 16;

export const covers = (block: Span, { table, register, count }: Span): boolean =>
  block.table === table && block.register <= register && register + count <= block.register + block.count;

/** Joins spans that touch into one request each. A gap is never bridged: a device may refuse a register in it. */
export function joinSpans(spans: readonly Span[], mostRegisters = MOST_REGISTERS): Span[] {
  const blocks: Span[] = [];
  const inOrder = [...spans].sort((a, b) => a.table.localeCompare(b.table) || a.register - b.register);
  for (const span of inOrder) {
    const last = blocks.at(-1);
    const most = isBitTable(span.table) ? MOST_BITS : mostRegisters;
    const touches = last?.table === span.table && span.register <= last.register + last.count;
    const count = touches ? Math.max(last.count, span.register + span.count - last.register) : Infinity;
    if (last && count <= most) last.count = count;
    else blocks.push({ ...span });
  }
  return blocks;
}

/** One span's part of the reply to a block: its registers' bytes, or one byte for its bit. */
export function cut(data: Buffer, block: Span, { table, register, count }: Span): Buffer {
  const at = register - block.register;
  if (isBitTable(table)) return Buffer.of((data.readUInt8(at >> 3) >> (at & 7)) & 1);
  return data.subarray(2 * at, 2 * (at + count));
}
