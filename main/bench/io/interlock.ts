import type { OutputValue } from '../../../shared/bench/io-config';

/** What `OutputWriter` asks before each write. The bench's alarms answer. */
export interface Interlock {
  /** Which alarm holds the output, and why, as a sentence. */
  heldBy(output: string): string | undefined;
  allows(output: string, value: OutputValue): boolean;
  /** While an alarm that guards the output has no valid reading: waits until it has one or has tripped, or else rejects. */
  untilValid(output: string, value: OutputValue, signal: AbortSignal): Promise<void> | undefined;
}
