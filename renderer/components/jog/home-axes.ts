import { api } from '../../api';
import { attempt } from '../../notices';
import { confirmHoming } from '../confirm';
import type { JogAxis } from './use-jog-axes';

export async function homeAfterAsking(axes: readonly JogAxis[]): Promise<void> {
  const names = axes.map(({ name }) => name);
  const agreed = await confirmHoming(`Home ${names.join(', ')}?`, 'Home');
  if (agreed) await attempt(api.motion.home({ axes: names }), 'Homing failed');
}
