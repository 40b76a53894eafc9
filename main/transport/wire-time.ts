/** How long bytes take on a serial line, each with its start bit and stop bit. */
export function wireTimeMs(byteCount: number, baud: number): number {
  return (byteCount * 10_000) / baud;
}
