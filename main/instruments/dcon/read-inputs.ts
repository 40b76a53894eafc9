import type { Family } from '../../../shared/dcon/ranges';
import type { DataFormat } from '../../../shared/dcon/settings';
import { channelDigits } from './analog-setup';
import { fieldDistance, parseFields, type Field } from './fields';
import { hex } from './frame';
import type { Request } from './request';

export const FIELD_CHARS = 7;

/** Reads all channels of an analog input, or `only` one. Either way the fields are laid out by channel number. */
export function readInputs(
  address: number,
  family: Family,
  format: DataFormat,
  enabled: readonly boolean[],
  only?: number,
): Request<Field[]> {
  const count = enabled.length;
  const single = count > 1 ? only : undefined;
  const all = family === 'nudam' && count > 1 ? 'A' : '';
  return {
    command: `#${hex(address)}${single === undefined ? all : channelDigits(single, count)}`,
    purpose: single === undefined ? 'read all inputs' : `read input ${single}`,
    replyChars: 6 + FIELD_CHARS * count,
    distance: fieldDistance,
    describe: (fields) =>
      (single === undefined ? fields : fields.slice(single, single + 1))
        .map((field) => (typeof field === 'string' ? field : field.number))
        .join(', '),
    parse(reply) {
      // Some clones put their address first.
      const start = /^>[\dA-F]{2}[+-]/.test(reply) ? `>${hex(address)}` : '>';
      const fields = reply.startsWith(start) ? parseFields(reply.slice(start.length), format) : undefined;
      if (single === undefined && fields?.length === count) return fields;
      // Old firmware may leave disabled channels out.
      const sent = single === undefined ? enabled : enabled.map((_, channel) => channel === single);
      if (fields?.length !== sent.filter(Boolean).length) return undefined;
      return sent.map((isSent) => (isSent ? fields.shift() : undefined) ?? 'disabled');
    },
  };
}
