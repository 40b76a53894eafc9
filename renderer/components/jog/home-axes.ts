import { api } from '../../api';
import { attempt } from '../../notices';
import { confirm } from '../confirm';
import type { JogAxis } from './use-jog-axes';

/** Asks first. Focus goes before the others, so that an objective is out of the way when the table travels. */
export async function homeAfterAsking(axes: readonly JogAxis[]): Promise<void> {
  const agreed = await confirm({
    title: `Home ${axes.map(({ name }) => name).join(', ')}?`,
    message:
      'Homing travels all the way to the home sensor, past any soft limit. Check that nothing is in the way: ' +
      'objective, tubing, cables or hands.',
    confirmLabel: 'Home',
  });
  if (!agreed) return;
  for (const isFocus of [true, false]) {
    const names = axes.filter(({ role }) => (role === 'focus') === isFocus).map(({ name }) => name);
    if (names.length > 0 && !(await attempt(api.motion.home({ axes: names }), 'Homing failed'))) return;
  }
}
