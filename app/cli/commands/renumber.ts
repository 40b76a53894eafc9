import { Option, type Command } from 'commander';
import { renumberPort, type ChainPort } from '../../../main/bench/axes/renumber-port';
import { discover } from '../../../main/bench/discovery/discover';
import { PROTOCOLS, roleOf, type LineProtocol } from '../../../shared/bench/protocols';
import { BenchlineError, hasCode } from '../../../shared/errors';
import { interruptible } from '../interrupt';
import { numberOption, print, progress } from '../options';

interface Scope {
  protocol?: LineProtocol;
  baud?: number;
}

/** By the usual search, whose order of protocols is the safe one. Devices that share a number are an answer too. */
async function findChain(endpoint: string, scope: Scope, signal: AbortSignal): Promise<ChainPort> {
  let tried: ChainPort | undefined;
  const onAttempt = ({ protocol, baud }: Omit<ChainPort, 'endpoint'>): void =>
    void (tried = { endpoint, protocol, baud });
  const answered = await discover(endpoint, { ...scope, signal, onAttempt }).then(
    (found) => found.some(({ protocol }) => roleOf(protocol) === 'motion'),
    (error: unknown) => hasCode(error, 'address-conflict') || Promise.reject(error),
  );
  if (answered && tried) return tried;
  throw new BenchlineError(
    'reply-timeout',
    `No stage answered on ${endpoint}. Check the port, the power and the cables.`,
  );
}

export function addRenumberCommand(program: Command): void {
  const protocols = PROTOCOLS.filter((protocol) => roleOf(protocol) === 'motion');
  program
    .command('renumber')
    .description('number a chain of Zaber devices from 1, nearest the PC first, and list it')
    .argument('<ENDPOINT>', 'a port name, tcp://host:port or udp://host:port')
    .addOption(new Option('--protocol <P>', 'try only this protocol').choices(protocols))
    .option('--baud <N>', 'try only this rate', numberOption({ min: 300, max: 921600, integer: true }))
    .action((endpoint: string, scope: Scope) =>
      interruptible(async (signal) => {
        progress(`Searching ${endpoint}`);
        const port = await findChain(endpoint, scope, signal);
        await renumberPort(port, signal);
        const { protocol, baud } = port;
        for (const { address, model, description } of await discover(endpoint, { protocol, baud, signal }))
          print(`${address}\t${model}\t${description}`);
        progress('A bench that names these stages by their old numbers needs correcting.');
      }),
    );
}
