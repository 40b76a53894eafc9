/** Inside square brackets anything goes, and `]]` stands for a name's own `]`. */
const NAME = /\[((?:[^\]]|\]\])*)\](?!\])/g;

/** A name in a formula's text, with its brackets. */
export interface NameUse {
  name: string;
  start: number;
  end: number;
}

/** A name as it is written in a formula. */
export function bracketed(name: string): string {
  return `[${name.replaceAll(']', ']]')}]`;
}

const unescaped = (inside: string): string => inside.replaceAll(']]', ']').trim();

export function nameUses(text: string): NameUse[] {
  return [...text.matchAll(NAME)].map(({ 0: whole, 1: inside = '', index }) => ({
    name: unescaped(inside),
    start: index,
    end: index + whole.length,
  }));
}

/** Each name once. This also works on a formula that has a mistake. */
export function namesIn(text: string): string[] {
  return [...new Set(nameUses(text).map(({ name }) => name))];
}

/** All names change at once, so two can be swapped. The rest stays as it was typed. */
export function mapNames(text: string, newName: (name: string) => string): string {
  return text.replace(NAME, (whole, inside: string) => {
    const name = newName(unescaped(inside));
    return name === unescaped(inside) ? whole : bracketed(name);
  });
}
