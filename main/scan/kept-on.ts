import { formatNumber } from '../../shared/numbers';
import type { BenchIo } from '../bench/io/bench-io';

/** What "Read faster" has to leave on, and what that costs. Undefined when it costs nothing. */
export function keptOnWords(io: BenchIo, read: readonly string[]): string | undefined {
  const keptMs = io.freshReadMs(read, { unusedDisabled: true });
  const bestMs = io.freshReadMs(read, { unusedDisabled: true, keptOff: true });
  const kept = io.keptOn(read);
  if (kept.length === 0 || keptMs <= bestMs) return undefined;
  const users = [...new Set(kept.map(({ why }) => why))].map((user) => {
    const names = kept.filter(({ why }) => why === user).map(({ channel }) => `"${channel}"`);
    return `${names.join(', ')} on for ${user}`;
  });
  const [keptS, bestS] = [keptMs, bestMs].map((ms) => formatNumber(ms / 1000, 2));
  return `Read faster leaves ${users.join(', and ')}. A fresh reading therefore takes ${keptS} s instead of ${bestS} s.`;
}
