import { Bench } from '../../main/bench/bench';
import { DeviceCheck } from '../../main/check/device-check';
import { simulatedPorts } from '../../main/simulator/simulated-ports';
import { VirtualClock } from '../../main/simulator/virtual-clock';
import { SimulatedWire } from '../../main/simulator/wire';
import { benchSchema } from '../../shared/bench/config';
import { DEFAULT_BAUD } from '../../shared/bench/protocols';

const withZaberChecksum = (line: string) =>
  line.replace(/^(.)(.*):[\dA-F]{2}(\r?\n?)$/s, (_, lead, body, end) => {
    const sum = [...body].reduce((total, char) => total + char.charCodeAt(0), 0);
    return `${lead}${body}:${(-sum & 0xff).toString(16).toUpperCase().padStart(2, '0')}${end}`;
  });
const zaberId = (text: string) => Number(/^.\d+ \d+ (\d+) /.exec(text)?.[1]);

/** Message ids differ from one run to the next, so commands are compared without them and replies get the new ones. */
const PLAIN = { frame: /[^]+/, key: (sent) => sent, answers: () => true, renumber: (frame) => frame };
const NUMBERED = {
  'zaber-ascii': {
    frame: /^[^\n]*\n/,
    key: (sent) => sent.replace(/^(\/\d+ \d+) \d+/, '$1').replace(/:[\dA-F]{2}\s*$/, ''),
    answers: (frame, sent) => zaberId(frame) === zaberId(sent),
    renumber: (frame, live) =>
      withZaberChecksum(frame.replace(/^([@#]\d+ \d+ )\d+ /, `$1${String(zaberId(live)).padStart(2, '0')} `)),
  },
  'zaber-binary': {
    frame: /^[^]{6}/,
    key: (sent) => sent.slice(0, 5),
    // The driver asks for an echo between two like commands, which may not have been neighbours in the file.
    isEcho: (sent) => sent.charCodeAt(1) === 55,
    answers: (frame, sent) => frame.slice(0, 2) === sent.slice(0, 2),
    renumber: (frame, live, sent) => (live === sent ? frame : frame.slice(0, 5) + live[5]),
  },
  'modbus-tcp': {
    ...PLAIN,
    key: (sent) => sent.slice(2),
    renumber: (frame, live, sent) =>
      frame.startsWith(sent.slice(0, 2)) ? live.slice(0, 2) + frame.slice(2) : frame,
  },
};

/** Each command of a step, with what came back and when. The first stands for what came unasked before any. */
function exchangesOf(wire, codec) {
  const exchanges = [{ ms: 0, sent: '', replies: [] }];
  let unread = '';
  for (const [ms, direction, bytes] of wire) {
    if (direction === 'sent') exchanges.push({ ms, sent: bytes, replies: [] });
    else unread += bytes;
    for (let frame; (frame = codec.frame.exec(unread)?.[0]); unread = unread.slice(frame.length)) {
      const owner = exchanges.findLast(({ sent }) => codec.answers(frame, sent)) ?? exchanges.at(-1);
      owner.replies.push({ afterMs: ms - owner.ms, frame });
    }
  }
  return exchanges;
}

/**
 * Plays a saved check's device to today's drivers, and gives what they find at each step that was run. A command gets
 * the reply that it got next in the file, or failing that last, so the drivers need not ask in the same order as then.
 */
export async function replayCheck(file) {
  const config = benchSchema.parse(file.bench);
  const [line] = config.lines;
  const codec = NUMBERED[line.protocol] ?? PLAIN;
  const clock = new VirtualClock();
  const wire = new SimulatedWire(line.endpoint, clock, line.baud ?? DEFAULT_BAUD[line.protocol]);
  const ports = simulatedPorts([wire]);
  const past = [];
  let coming = [];
  let host;
  const play = ({ sent, replies }, live) => {
    for (const { afterMs, frame } of replies)
      clock.after(afterMs, () =>
        host?.received.emit(Buffer.from(codec.renumber(frame, live, sent), 'latin1')),
      );
  };
  const open = async (endpoint, options) => {
    host = await ports.open(endpoint, options);
    host.sent.on((bytes) => {
      const live = Buffer.from(bytes).toString('latin1');
      if (codec.isEcho?.(live)) return play({ sent: live, replies: [{ afterMs: 13, frame: live }] }, live);
      const isSame = ({ sent }) => codec.key(sent) === codec.key(live);
      past.push(...coming.splice(0, coming.findIndex(isSame) + 1));
      const exchange = past.findLast(isSame);
      if (exchange) play(exchange, live);
    });
    return host;
  };
  await using bench = new Bench(config, { clock, ports: { ...ports, open } });
  const check = new DeviceCheck(bench, file.place, { readsByItself: false });
  const found = {};
  for (const { id, wire: bytes, found: then } of file.steps) {
    const step = () => check.state.steps.find((each) => each.id === id);
    if (step()?.status !== 'waiting') continue;
    // A pulled cable leaves no bytes to play.
    if (then === undefined || id === 'cable') {
      await check.skip(id);
      continue;
    }
    past.push(...coming);
    coming = exchangesOf(bytes, codec);
    play(coming.shift(), '');
    await check.run(id);
    found[id] = [step().found];
    // Polling went on during the step, and any of those replies may have been the one that it showed.
    while (
      id === 'inputs' &&
      step().status === 'asking' &&
      coming.length > 0 &&
      found[id].length < bytes.length
    ) {
      await check.run(id);
      found[id].push(step().found);
    }
    if (step().status === 'asking') await check.answer(id, true);
    if (step().status === 'waiting') await check.skip(id);
  }
  return found;
}
