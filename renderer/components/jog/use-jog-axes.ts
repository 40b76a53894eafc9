import type { AxisRole, AxisState } from '../../../shared/bench/axis-state';
import type { AxisUnit } from '../../../shared/motion/units';
import { useBench } from '../../bench-store';
import { useAxisStates } from './axis-states';
import { choiceOf, JOG_SIZES, useJogStore, type JogKind, type JogMode } from './jog-store';

/** An axis with all that the manual controls need to know of it. */
export interface JogAxis extends AxisState {
  unit: AxisUnit;
  /** The way that the position goes for a control that points right or up. */
  forward: 1 | -1;
  isFlipped: boolean;
  /** The scan, sequence or search that is using it. */
  lockedBy: string | undefined;
  /** It answers, and nothing else is using it. */
  isFree: boolean;
  canMove: boolean;
  /** X and Y share their step and speed. */
  group: string;
  kind: JogKind;
  sizes: Record<JogMode, number>;
}

export function useJogAxes(roles?: readonly AxisRole[]): JogAxis[] {
  const states = useAxisStates().filter(({ role }) => !roles || (role && roles.includes(role)));
  const bench = useBench((store) => store.bench);
  const store = useJogStore();
  const [x, y] = (['x', 'y'] as const).map((role) => states.find((state) => state.role === role));
  const isTable = x && y && x.description?.unit === y.description?.unit;

  return states.map((state) => {
    const { name, role, description } = state;
    const unit = description?.unit ?? 'mm';
    const onTable = isTable && (state === x || state === y);
    const group = onTable ? x.name : name;
    const kind = onTable ? 'table' : role === 'focus' ? 'focus' : 'other';
    const sizeOf = (mode: JogMode): number => JOG_SIZES[mode][unit][choiceOf(store, mode, group, kind)] ?? 0;
    const lockedBy = bench?.activities.find(
      (owner) => (owner.kind !== 'manual' || owner.locksControls) && owner.axes.includes(name),
    )?.label;
    const isFree = state.quality !== 'failed' && lockedBy === undefined;
    const isFlipped = bench?.config.axes.find((axis) => axis.name === name)?.flip ?? false;
    return {
      ...state,
      unit,
      // Y grows downwards, like the rows of a plate.
      forward: isFlipped === (role === 'y') ? 1 : -1,
      isFlipped,
      lockedBy,
      isFree,
      canMove: isFree && description !== undefined && description.homed && !description.parked,
      group,
      kind,
      sizes: { step: sizeOf('step'), hold: sizeOf('hold') },
    };
  });
}
