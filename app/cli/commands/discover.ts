import { InvalidArgumentError, Option, type Command } from 'commander';
import type { SearchScope } from '../../../main/bench/discovery/attempts';
import { discover } from '../../../main/bench/discovery/discover';
import { DRIVERS } from '../../../main/instruments/protocols';
import { PROTOCOLS } from '../../../shared/bench/protocols';
import { NOTHING_FOUND_ADVICE, type FoundDevice } from '../../../shared/bench/discovery';
import { interruptible } from '../interrupt';
import { numberOption, print, printJson, progress } from '../options';

interface DiscoverFlags extends SearchScope {
  json?: boolean;
  replyTimeout?: number;
}

function parseAddresses(text: string): number[] {
  const addresses = text.split(',').flatMap((part) => {
    const [, from, to = from] = /^\s*(\d+)(?:\s*-\s*(\d+))?\s*$/.exec(part) ?? [];
    const [first, last] = [Number(from), Number(to)];
    if (!(first <= last && last <= 255))
      throw new InvalidArgumentError('Give addresses from 0 to 255, such as 1-16 or 1,4,7.');
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  });
  return [...new Set(addresses)];
}

function describe(device: FoundDevice): string {
  const { protocol, baud, parity, stopBits, checksum, address, model, firmware, description } = device;
  const settings = [
    protocol,
    baud && `${baud} baud`,
    parity && parity !== 'none' && `${parity} parity`,
    stopBits === 2 && '2 stop bits',
    checksum && 'checksum',
  ]
    .filter(Boolean)
    .join(', ');
  return `${address}\t${model}\t${description}${firmware ? `, firmware ${firmware}` : ''} (${settings})`;
}

export function addDiscoverCommand(program: Command): void {
  program
    .command('discover')
    .description('list the devices on a port, with read-only commands')
    .argument('<ENDPOINT>', 'a port name, tcp://host:port or udp://host:port')
    .addOption(
      new Option('--protocol <P>', 'try only this protocol').choices(
        PROTOCOLS.filter((protocol) => DRIVERS[protocol].search),
      ),
    )
    .option('--baud <N>', 'try only this rate', numberOption({ min: 300, max: 921600, integer: true }))
    .option('--addresses <LIST>', 'such as 1-16 (RS-485 default: 0-16)', parseAddresses)
    .option('--full', 'try every RS-485 address at every rate, which takes minutes')
    .option(
      '--reply-timeout <MS>',
      'wait this long for each reply, for slow devices and networks',
      numberOption({ min: 20, max: 30_000, integer: true }),
    )
    .option('--json', 'print JSON')
    .action(async (endpoint: string, { json, replyTimeout, ...scope }: DiscoverFlags) => {
      progress(`Searching ${endpoint}`);
      const onFound = json ? undefined : (device: FoundDevice): void => print(describe(device));
      const found = await interruptible((signal) =>
        discover(endpoint, { ...scope, replyTimeoutMs: replyTimeout, signal, onFound }),
      );
      if (json) printJson(found);
      if (found.length > 0) return;
      progress(
        [
          `No device answered on ${endpoint}.`,
          ...NOTHING_FOUND_ADVICE,
          'Add --full to try every setting.',
        ].join('\n- '),
      );
    });
}
