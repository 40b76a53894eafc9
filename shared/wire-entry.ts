export interface WireEntry {
  /** Counts up from 1 on each line, so that a reader can ask for what is new. */
  serial: number;
  wallMs: number;
  direction: 'sent' | 'received' | 'dropped' | 'note';
  /** The bytes, printable: text for the ASCII protocols, decimal values for Binary. */
  raw: string;
  /** What they mean, or why they were dropped. */
  meaning: string;
}
