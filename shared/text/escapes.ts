/** Characters that have no key, as a manual or a terminal writes them. */
const NAMES: Record<string, string> = { STX: '\x02', ETX: '\x03', ENQ: '\x05', TAB: '\t', ESC: '\x1b' };

/** Takes `<ESC>P` and `<1B>P`. */
export function fromTyped(text: string): string {
  return text.replace(/<([A-Z]{3}|[01][\dA-F])>/g, (whole, name: string) =>
    name.length === 2 ? String.fromCharCode(parseInt(name, 16)) : (NAMES[name] ?? whole),
  );
}

export function toTyped(command: string): string {
  return command.replace(/\p{Cc}/gu, (char) => {
    const name = Object.keys(NAMES).find((key) => NAMES[key] === char);
    return `<${name ?? char.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}>`;
  });
}
