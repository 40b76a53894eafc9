const LONGEST_NAME = 100;

/** Another program's label, made to fit a protocol's rule for names: one line of limited length. */
export function toName(text: string): string {
  return text
    .replace(/[\p{Cc}\s]+/gu, ' ')
    .trim()
    .slice(0, LONGEST_NAME)
    .trim();
}

/** Returns a function that adds " (2)", " (3)" and so on to a name that it has given before. */
export function uniqueNames(): (name: string) => string {
  const counts = new Map<string, number>();
  return (name) => {
    let unique = name;
    while (counts.has(unique)) {
      const count = (counts.get(name) ?? 1) + 1;
      counts.set(name, count);
      const suffix = ` (${count})`;
      unique = name.slice(0, LONGEST_NAME - suffix.length) + suffix;
    }
    counts.set(unique, 1);
    return unique;
  };
}
