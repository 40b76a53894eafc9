/** With the line end. */
export const LONGEST_PACKET = 80;

export interface Packet {
  address: number;
  axis: number;
  id: number | 'silent' | undefined;
  words: string[];
  checksummed: boolean;
  /** The command goes on in another packet. */
  more: boolean;
}

function byteSum(text: string): number {
  return Buffer.from(text, 'latin1').reduce((sum, byte) => sum + byte, 0);
}

/** Undefined for what a device ignores: noise, a packet that is too long, or a wrong checksum. */
export function readPacket(line: string): Packet | undefined {
  const text = line.slice(Math.max(0, line.lastIndexOf('/')));
  if (!text.startsWith('/') || text.length >= LONGEST_PACKET) return undefined;
  const [body = '', checksum, ...extra] = text.slice(1).split(':');
  if (checksum !== undefined) {
    if (extra.length > 0 || !/^[\da-f]{2}$/i.test(checksum)) return undefined;
    if ((byteSum(body) + parseInt(checksum, 16)) % 256 !== 0) return undefined;
  }
  const words = body.replace(/\\$/, '').split(' ').filter(Boolean);
  const takeNumber = (): number | undefined =>
    /^\d+$/.test(words[0] ?? '') ? Number(words.shift()) : undefined;
  const address = takeNumber() ?? 0;
  const axis = takeNumber();
  let id: Packet['id'] = takeNumber();
  if (axis !== undefined && id === undefined && words[0] === '--') {
    words.shift();
    id = 'silent';
  }
  return {
    address,
    axis: axis ?? 0,
    id,
    words,
    checksummed: checksum !== undefined,
    more: body.endsWith('\\'),
  };
}

export function twoDigits(value: number): string {
  return String(value).padStart(2, '0');
}

/** A response as packets. What does not fit in one goes on in `cont` info lines. */
export function writePackets(
  kind: '@' | '#' | '!',
  header: string,
  text: string,
  checksum: boolean,
): string[] {
  const seal = (start: string, body: string): string => {
    const sum = ((256 - (byteSum(body) % 256)) % 256).toString(16).toUpperCase().padStart(2, '0');
    return `${start}${body}${checksum ? `:${sum}` : ''}\r\n`;
  };
  const room = LONGEST_PACKET - '@\\:00\r\n'.length;
  const packets: string[] = [];
  let body = header;
  for (const word of text.split(' ')) {
    if (body.length + 1 + word.length > room) {
      packets.push(seal(packets.length > 0 ? '#' : kind, `${body}\\`));
      body = `${header} cont`;
    }
    body += ` ${word}`;
  }
  return [...packets, seal(packets.length > 0 ? '#' : kind, body)];
}
