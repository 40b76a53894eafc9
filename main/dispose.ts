// Node before 18.18 lacks this symbol; compilers fall back to the same registered one.
(Symbol as { asyncDispose: symbol }).asyncDispose ??= Symbol.for('Symbol.asyncDispose');

/** Gives `await using` to anything that closes. */
export abstract class Closable implements AsyncDisposable {
  /** Closing twice is harmless. */
  abstract close(): Promise<void>;

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
