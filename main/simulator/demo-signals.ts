const SUPPLY_KPA = 120;
const FILL_TIME_CONSTANT_MS = 3000;
/** Inputs ask about moments up to a second ago. */
const REMEMBERED_MS = 10_000;

interface Switching {
  atMs: number;
  fromKpa: number;
  towardKpa: number;
}

/** A vessel that fills while its valve is open, and leaks away while it is shut. */
export class Vessel {
  #switchings: Switching[] = [];

  setValve(open: boolean, atMs: number): void {
    const next = { atMs, fromKpa: this.pressureKpa(atMs), towardKpa: open ? SUPPLY_KPA : 0 };
    const stillNeeded = (_: Switching, index: number): boolean =>
      (this.#switchings[index + 1]?.atMs ?? atMs) > atMs - REMEMBERED_MS;
    this.#switchings = [...this.#switchings.filter(stillNeeded), next];
  }

  pressureKpa(atMs: number): number {
    const last = this.#switchings.filter((switching) => switching.atMs <= atMs).at(-1);
    if (!last) return 0;
    return (
      last.towardKpa + (last.fromKpa - last.towardKpa) * Math.exp((last.atMs - atMs) / FILL_TIME_CONSTANT_MS)
    );
  }
}

export function wave(middle: number, swing: number, periodMs: number): (atMs: number) => number {
  return (atMs) => middle + swing * Math.sin((2 * Math.PI * atMs) / periodMs);
}
