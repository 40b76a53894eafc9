import type { LineConfig } from '../../../shared/bench/config';
import { PROTOCOL_LABELS } from '../../../shared/bench/protocols';
import { countOf } from '../../../shared/imported';
import { api } from '../../api';
import { confirm } from '../../components/confirm';
import { attempt, showDone, showError } from '../../notices';

export function otherProtocol({ protocol }: LineConfig): string {
  return PROTOCOL_LABELS[protocol === 'zaber-ascii' ? 'zaber-binary' : 'zaber-ascii'];
}

/** Resolves with whether any was added. `ids` are products to look for beside those on the bench. */
export async function importProducts(ids: number[] = []): Promise<boolean> {
  const models = await attempt(api.motion.importProducts({ ids }), 'No stage was added');
  if (models)
    showDone(
      `Added ${countOf(models.length, 'product')} to this bench${models.length > 3 ? '' : `: ${models.join(', ')}`}.`,
    );
  return models !== undefined;
}

/** Resolves with whether it was done. */
async function renumberAfterAsking(
  where: string,
  work: () => Promise<{ count: number; unsure: string[] }>,
): Promise<boolean> {
  const message =
    'The devices are numbered from 1, nearest the PC first, and keep their new numbers. Nothing moves. ' +
    'Your axis names follow their stages. A joystick, or another program, may need setting up again.';
  if (!(await confirm({ title: `Renumber the devices on ${where}?`, message, confirmLabel: 'Renumber' })))
    return false;
  const result = await attempt(work(), 'Renumbering failed');
  if (!result) return false;
  showDone(`The devices on ${where} are numbered 1 to ${result.count}.`);
  if (result.unsure.length > 0)
    showError(
      `The stage of ${result.unsure.join(', ')} could not be told from the others, so the old number is kept. ` +
        'Take a small step to see which stage moves, and correct the names on the Devices screen.',
      'Check your axis names',
    );
  return true;
}

export async function renumber(line: string): Promise<void> {
  await renumberAfterAsking(`"${line}"`, () => api.motion.renumber({ line }));
}

/** Then searches the port again. */
export async function renumberFound(port: Pick<LineConfig, 'endpoint' | 'protocol' | 'baud'>): Promise<void> {
  if (await renumberAfterAsking(port.endpoint, () => api.motion.renumberFound(port)))
    await api.devices.find({ endpoints: [port.endpoint], full: false });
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
