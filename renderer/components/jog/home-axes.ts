import { api } from '../../api';
import { attempt } from '../../notices';
import { confirm } from '../confirm';
import type { JogAxis } from './use-jog-axes';

export async function homeAfterAsking(axes: readonly JogAxis[]): Promise<void> {
  const names = axes.map(({ name }) => name);
  const agreed = await confirm({
    title: `Home ${names.join(', ')}?`,
    message:
      'Homing travels all the way to the home sensor, past any soft limit. Check that nothing is in the way: ' +
      'objective, tubing, cables or hands.',
    confirmLabel: 'Home',
  });
  if (agreed) await attempt(api.motion.home({ axes: names }), 'Homing failed');
}
