import { api } from '../api';
import { useBench } from '../bench-store';
import type { JogAxis } from '../components/jog/use-jog-axes';
import { showError, showUndo } from '../notices';

/** The axes that a position holds unless the user chooses: those of the table and focus, or else all. */
export function positionAxes(axes: readonly JogAxis[]): string[] {
  const usable = axes.filter(({ unit }) => unit !== 'native');
  const withRole = usable.filter(({ role }) => role);
  return (withRole.length > 0 ? withRole : usable).map(({ name }) => name);
}

export function nextPositionName(): string {
  const taken = new Set(useBench.getState().bench?.config.positions.map(({ name }) => name));
  let count = 1;
  while (taken.has(`Position ${count}`)) count++;
  return `Position ${count}`;
}

/** Resolves with whether it was saved. */
export async function savePosition(name: string, axes: string[]): Promise<boolean> {
  const before = useBench.getState().bench?.config.positions.find((position) => position.name === name);
  try {
    await api.motion.savePosition({ name, axes });
    showUndo(`Saved "${name}".`, () =>
      before ? api.motion.restorePosition(before) : api.motion.deletePosition({ name }),
    );
    return true;
  } catch (error) {
    showError(error, 'The position was not saved');
    return false;
  }
}

export async function saveNextPosition(axes: string[]): Promise<void> {
  if (axes.length > 0) await savePosition(nextPositionName(), axes);
}
