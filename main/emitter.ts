import type { Cancel } from './clock';

/** One typed event. Node's EventEmitter would put its whole untyped surface into the library's contract. */
export class Emitter<T = void> {
  readonly #listeners = new Set<(value: T) => void>();

  on(listener: (value: T) => void): Cancel {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  /** @internal */
  emit(value: T): void {
    for (const listener of [...this.#listeners]) listener(value);
  }
}
