import { api } from '../api';
import { attempt, showWarning } from '../notices';
import { stopAll } from '../stop-all';

/** Opening switches nothing, so what the last session left on is only offered to be made safe. */
export async function warnOfUnsafeEnd(): Promise<void> {
  const end = await attempt(api.app.checkLastEnd());
  if (!end) return;
  const action = end.isOpen ? { label: 'Make them safe', work: stopAll } : undefined;
  showWarning('Benchline last ended without making the outputs safe', end.text, action);
}
