import type { SimulatedAsciiAxis } from './axis';
import { acceptMotorCommand } from './axis-commands';
import { numbered, refuse, whole } from './words';

/** Axes of one controller that move as one, and refuse moves and stops of their own. */
export class SimulatedLockstep {
  readonly #groups = new Map<number, SimulatedAsciiAxis[]>();

  constructor(private readonly axes: readonly SimulatedAsciiAxis[]) {}

  command([groupWord, ...words]: string[]): undefined {
    const group = whole(groupWord, 1, Math.floor(this.axes.length / 2));
    const [verb = '', change, ...numbers] = words;
    if (verb === 'setup' && change === 'enable') {
      const members = numbers.map((word) => numbered(this.axes, word));
      if (members.length < 2 || members.some(({ linked }) => linked)) refuse('BADDATA');
      for (const axis of members) axis.linked = true;
      this.#groups.set(group, members);
      return;
    }
    const members = this.#groups.get(group) ?? refuse('BADDATA');
    if (verb === 'setup' && change === 'disable') {
      for (const axis of members) axis.linked = false;
      this.#groups.delete(group);
      return;
    }
    if (!['home', 'move', 'stop'].includes(verb)) refuse('BADCOMMAND');
    for (const run of members.map((axis) => acceptMotorCommand(axis, words))) run();
  }
}
