import { readRequest, type Request } from './request';
import { unlessRefused } from './wording';

/** Asks one device, and gives the reply's data. */
export type Ask = (request: Request) => Promise<Buffer>;

const ADAM_NAME = readRequest({ table: 'holding', register: 210, count: 2 });
const ICP_NAME = readRequest({ table: 'holding', register: 482, count: 2 });

/** ICP's own function 0x46, with one of its sub-functions that read. */
export function icpRead(subFunction: number, data: number[], dataBytes: number, purpose: string): Request {
  return {
    pdu: Buffer.of(0x46, subFunction, ...data),
    head: Buffer.of(0x46, subFunction),
    dataBytes,
    purpose,
  };
}

/** An M-7000 module can be stored so that writing 0 pulls its relays in: bit 1 of its "active status". */
export async function icpInvertsOutputs(ask: Ask): Promise<boolean> {
  const status = await ask(icpRead(0x2a, [], 1, 'say whether its outputs are inverted')).catch(unlessRefused);
  return ((status?.readUInt8() ?? 0) & 0x02) !== 0;
}

export const isIcp = (model: string | undefined): boolean => model?.startsWith('M-') === true;

export async function adamModel(ask: Ask): Promise<string | undefined> {
  const name = (await ask(ADAM_NAME).catch(unlessRefused))?.toString('hex', 0, 2) ?? '';
  return /^4[01]\d\d$/.test(name) ? `ADAM-${name}` : undefined;
}

/** Firmware before B300 has no name registers. The manuals give those in both word orders. */
export async function icpModel(ask: Ask): Promise<string | undefined> {
  const name =
    (await ask(ICP_NAME).catch(unlessRefused)) ??
    (await ask(icpRead(0, [], 4, 'give its name')).catch(unlessRefused));
  const [, highFirst, lowFirst] = /^(?:0070(\d\d)..|(\d\d)..0070)$/.exec(name?.toString('hex') ?? '') ?? [];
  const digits = highFirst ?? lowFirst;
  return digits && `M-70${digits}`;
}
