/** A first sentence and the rest. A full stop inside a quoted name ends no sentence. */
const FAILURE_AND_CAUSE = /^((?:"[^"]*"|[^"])*?\.) (.+)$/s;

/** What failed, and then each cause once: one pulled cable fails everything on its line in the same words. */
export function problemLines(problems: readonly string[]): string[] {
  const parts = problems.map((problem) => {
    const [, failure = problem, cause] = FAILURE_AND_CAUSE.exec(problem) ?? [];
    return { failure, cause };
  });
  return [...parts.map(({ failure }) => failure), ...new Set(parts.flatMap(({ cause }) => cause ?? []))];
}
