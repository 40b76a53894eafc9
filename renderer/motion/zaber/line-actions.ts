import type { LineConfig } from '../../../shared/bench/config';
import { PROTOCOL_LABELS } from '../../../shared/bench/protocols';
import { countOf } from '../../../shared/imported';
import { api } from '../../api';
import { confirm } from '../../components/confirm';
import { attempt, showDone, showError } from '../../notices';

export function otherProtocol({ protocol }: LineConfig): string {
  return PROTOCOL_LABELS[protocol === 'zaber-ascii' ? 'zaber-binary' : 'zaber-ascii'];
}

/** Resolves with whether a table was added. */
export async function importProducts(): Promise<boolean> {
  const count = await attempt(api.motion.importProducts(), 'The table was not added');
  if (count !== undefined) showDone(`Added ${countOf(count, 'product')} to this bench.`);
  return count !== undefined;
}

export async function renumber({ name }: LineConfig): Promise<void> {
  const message =
    'The devices are numbered from 1, nearest the PC first, and keep their new numbers. ' +
    'Your axis names follow their stages. A joystick, or another program, may need setting up again.';
  if (!(await confirm({ title: `Renumber the devices on "${name}"?`, message, confirmLabel: 'Renumber' })))
    return;
  const result = await attempt(api.motion.renumber({ line: name }), 'Renumbering failed');
  if (!result) return;
  showDone(`The devices on "${name}" are numbered 1 to ${result.count}.`);
  if (result.unsure.length === 0) return;
  showError(
    `The stage of ${result.unsure.join(', ')} could not be told from the others, so the old number is kept. ` +
      'Take a small step to see which stage moves, and correct the names on the Devices screen.',
    'Check your axis names',
  );
}

export async function switchProtocol(line: LineConfig): Promise<void> {
  const protocol = otherProtocol(line);
  const message =
    'Every device on the line changes, and stays so without power. The bench follows. ' +
    'Other programs that expect the present protocol will no longer find the devices.';
  if (!(await confirm({ title: `Switch "${line.name}" to ${protocol}?`, message, confirmLabel: 'Switch' })))
    return;
  const switching = api.motion.switchProtocol({ line: line.name });
  await attempt(
    switching.then(() => showDone(`"${line.name}" now speaks ${protocol}.`)),
    'The protocol was not switched',
  );
}
