export const toHex = (value: number, width = 2): string =>
  value.toString(16).padStart(width, '0').toUpperCase();

export const hexValue = (digits = ''): number => Number(`0x${digits}`);

export function sumOf(text: string): string {
  return toHex([...text].reduce((sum, char) => sum + char.charCodeAt(0), 0) % 256);
}

/** A command without its address and checksum, as a pattern, and what the module does on hearing it. */
export type Rule = [command: RegExp, answer: (...parts: string[]) => string | undefined];
