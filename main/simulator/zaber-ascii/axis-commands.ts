import type { SimulatedAsciiAxis as Axis } from './axis';
import { factorySettings, SPEED_FACTOR } from './axis-settings';
import { refuse, whole } from './words';

/** A checked command. One sent to all axes runs only if every axis accepts it. */
export type Accepted = () => string | number | void;

const SLOTS = 16;

export function assertMayMove(axis: Axis): void {
  if (axis.flags.has('FO')) refuse('DRIVERDISABLED');
  if (axis.parked) refuse('PARKED');
}

function speedWord(axis: Axis, word: string | undefined, signed = false): number {
  const top = axis.settings.get('maxspeed')?.range?.[1] ?? 0;
  return whole(word, signed ? -top : 1, top);
}

function targetOf(axis: Axis, kind: string | undefined, words: string[]): number {
  switch (kind) {
    case 'abs':
      return whole(words.shift());
    case 'rel':
      return axis.position + whole(words.shift());
    case 'min':
    case 'max':
      return axis.setting(`limit.${kind}`);
    case 'stored':
      return axis.slots.get(whole(words.shift(), 1, SLOTS)) ?? 0;
    case 'index':
      return (whole(words.shift(), 1) - 1) * axis.setting('motion.index.dist');
    default:
      return refuse('BADCOMMAND');
  }
}

function move(axis: Axis, [kind, ...words]: string[]): Accepted {
  const velocity = kind === 'vel' ? speedWord(axis, words.shift(), true) : undefined;
  const target =
    velocity === undefined ? targetOf(axis, kind, words) : axis.withinLimits(Math.sign(velocity) * 2 ** 31);
  // From firmware 7.25, a move may bring its own speed and acceleration.
  const optionalWords = velocity === undefined ? 2 : 1;
  if (words.length > (axis.firmware < 725 ? 0 : optionalWords)) refuse('BADDATA');
  const given = velocity === undefined && words.length > 0 ? speedWord(axis, words.shift()) : undefined;
  const accel = words.length > 0 ? whole(words.shift(), 0) : undefined;
  assertMayMove(axis);
  if (axis.withinLimits(target) !== target) refuse('BADDATA');
  if (velocity === 0) return () => axis.stop(false);
  const capped = given && axis.flags.has('WR') ? Math.min(given, axis.approachSpeed) : given;
  return () => axis.moveTo(target, { speed: velocity ? Math.abs(velocity) : capped, accel });
}

function tools(axis: Axis, [tool, word, value]: string[]): Accepted {
  if (tool === 'storepos') {
    const slot = whole(word, 1, SLOTS);
    if (value === undefined) return () => axis.slots.get(slot) ?? 0;
    const position = value === 'current' ? axis.position : whole(value);
    if (axis.withinLimits(position) !== position) refuse('BADDATA');
    return () => axis.slots.set(slot, position).get(slot);
  }
  if (tool !== 'parking') refuse('BADCOMMAND');
  if (word === 'state') return () => Number(axis.parked);
  if (word !== 'park' && word !== 'unpark') refuse('BADCOMMAND');
  if (word === 'park' && axis.activity) refuse('STATUSBUSY');
  return () => void (axis.parked = word === 'park');
}

/** Settings that are worked out rather than stored, with the firmware that first has them. */
const READINGS = new Map<string | undefined, [since: number, read: (axis: Axis) => number]>([
  ['pos', [0, (axis) => axis.position]],
  ['encoder.pos', [617, (axis) => axis.position]],
  ['accel', [0, (axis) => axis.setting('motion.accelonly')]],
  ['limit.home.triggered', [0, (axis) => Number(!axis.flags.has('WR') && !axis.flags.has('WH'))]],
  ['parking.state', [705, (axis) => Number(axis.parked)]],
  ['motion.busy', [714, (axis) => Number(axis.activity !== undefined)]],
  ['driver.enabled', [711, (axis) => Number(!axis.flags.has('FO'))]],
  ['vel', [729, (axis) => Math.round(axis.velocity * SPEED_FACTOR) || 0]],
]);

function get(axis: Axis, name = ''): Accepted {
  const [since = Infinity, read] = READINGS.get(name) ?? [];
  if (read && axis.firmware >= since) return () => read(axis);
  const setting = axis.settings.get(name) ?? refuse('BADCOMMAND');
  return () => setting.value;
}

function set(axis: Axis, name = '', word: string | undefined): Accepted {
  if ((name === 'pos' || name === 'resolution') && axis.activity) refuse('STATUSBUSY');
  if (name === 'pos') {
    const position = whole(word);
    return () => axis.definePosition(position);
  }
  const names = name === 'accel' ? ['motion.accelonly', 'motion.decelonly'] : [name];
  const settings = names.map((each) => axis.settings.get(each) ?? refuse('BADCOMMAND'));
  const value = whole(word, ...(settings[0]?.range ?? refuse('BADCOMMAND')));
  if (name !== 'resolution') return () => settings.forEach((setting) => (setting.value = value));
  return () => {
    axis.settings = factorySettings(axis.spec, axis.firmware, value);
    axis.loseReference();
  };
}

function driver(axis: Axis, word: string | undefined): Accepted {
  if (axis.firmware < 711) refuse('BADCOMMAND');
  if (word === 'enable') return () => void axis.flags.delete('FO');
  return word === 'disable' ? () => axis.halt('FO') : refuse('BADCOMMAND');
}

/** What an axis answers while it drives no motor. Asked with the others, it gives NA or does nothing. */
function withoutMotor(axis: Axis, [command, name = '']: string[], withOthers: boolean): Accepted {
  const { holds } = axis.spec;
  if (command === 'activate' && !holds) return () => void axis.flags.delete('FZ');
  if (command === 'get' && holds === 'lamp' && name === 'lamp.status') return () => 1;
  const tells = name.startsWith('peripheral') || (holds === 'nothing' && name === 'resolution');
  if (command === 'get' && tells) return get(axis, name);
  if (withOthers && holds !== 'lamp') return () => (command === 'get' ? 'NA' : undefined);
  return refuse(holds ? 'BADCOMMAND' : 'INACTIVE');
}

export function acceptAxisCommand(axis: Axis, all: string[], withOthers = false): Accepted {
  if (axis.spec.holds || axis.flags.has('FZ')) return withoutMotor(axis, all, withOthers);
  if (axis.linked && ['home', 'move', 'stop'].includes(all[0] ?? '')) refuse('LOCKSTEP');
  return acceptMotorCommand(axis, all);
}

export function acceptMotorCommand(axis: Axis, [command, ...words]: string[]): Accepted {
  switch (command) {
    case 'home':
      if (axis.flags.has('FO')) refuse('DRIVERDISABLED');
      return () => axis.home();
    case 'move':
      return move(axis, words);
    case 'stop':
      return () => axis.stop();
    case 'estop':
      return axis.firmware < 700 ? () => axis.stop(true) : refuse('BADCOMMAND');
    case 'tools':
      return tools(axis, words);
    case 'activate':
      return axis.firmware < 700 ? refuse('BADCOMMAND') : () => undefined;
    case 'driver':
      return driver(axis, words[0]);
    case 'get':
      return get(axis, words[0]);
    case 'set':
      return set(axis, words[0], words[1]);
    default:
      return refuse('BADCOMMAND');
  }
}
