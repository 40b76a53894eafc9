import type { Cancel, Clock } from '../../clock';

/** The timer behind each maker's host watchdog. Its setting and its flag survive a power cycle. */
export class HostWatchdog {
  enabled = false;
  /** In the maker's units, usually tenths of a second. */
  timeout = 0xff;
  tripped = false;
  #cancel: Cancel | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly onTrip: () => void,
    private readonly unitMs = 100,
  ) {}

  set(enabled: boolean, timeout: number): void {
    Object.assign(this, { enabled, timeout });
    this.restart();
  }

  restart(): void {
    this.halt();
    if (!this.enabled) return;
    this.#cancel = this.clock.after(this.timeout * this.unitMs, () => {
      this.tripped = true;
      this.onTrip();
    });
  }

  halt(): void {
    this.#cancel?.();
  }
}
