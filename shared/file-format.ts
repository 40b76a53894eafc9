import * as z from 'zod';
import { toDotPath } from 'zod/v4/core';
import { BenchlineError } from './errors';
import { parseNumber } from './numbers';

const MOST_PROBLEMS_SHOWN = 5;
export const DEEPEST_NESTING = 100;

export interface DocumentKind {
  /** Such as `benchline-bench`. */
  format: string;
  /** The newest version that this release reads. */
  version?: number;
  /** The file's name, for messages. */
  source: string;
}

/** All of them end in .json, so one is easily opened as another. */
const WHERE_IT_OPENS = new Map<unknown, string>([
  ['benchline-bench', 'It is a bench, which opens on the Devices screen.'],
  ['benchline-protocol', 'It is a scan protocol, which opens on the Scan screen.'],
  ['benchline-sequence', 'It is a sequence, which opens on the Sequences screen.'],
  ['benchline-profile', 'It is a device profile, which opens under Add another device.'],
]);

const headerSchema = z.looseObject({ format: z.unknown().optional(), version: z.unknown().optional() });

/** Checked first, so that a hostile file cannot overflow the stack of a recursive schema. */
function isTooDeep(value: unknown, levelsLeft = DEEPEST_NESTING): boolean {
  if (levelsLeft < 0) return true;
  if (typeof value !== 'object' || value === null) return false;
  const items: unknown[] = Array.isArray(value) ? value : Object.values(value);
  return items.some((item) => isTooDeep(item, levelsLeft - 1));
}

function expects(type: 'number' | 'boolean', issue: z.core.$ZodIssue): boolean {
  if (issue.code === 'invalid_type') return issue.expected === type;
  if (issue.code !== 'invalid_union') return false;
  return issue.errors.flat().some((inner) => inner.path.length === 0 && expects(type, inner));
}

function quotedValue(issue: z.core.$ZodIssue): string | undefined {
  const { input } = issue;
  if (typeof input !== 'string') return undefined;
  if (parseNumber(input) !== undefined && expects('number', issue)) return `the number "${input}"`;
  return /^(true|false)$/.test(input) && expects('boolean', issue) ? `"${input}"` : undefined;
}

function describe(issue: z.core.$ZodIssue): string {
  const where = toDotPath(issue.path);
  if (issue.code === 'unrecognized_keys') {
    return `unknown key ${issue.keys.map((key) => `"${key}"`).join(', ')}${where && ` in ${where}`}`;
  }
  const isWrongKind = issue.code === 'invalid_type' || issue.code === 'invalid_union';
  if (isWrongKind && issue.input === undefined) return `"${where}" is missing`;
  const quoted = quotedValue(issue);
  if (quoted) return `${where}: ${quoted} is in quotes; write it without them`;
  const why = issue.message.replace(/^Invalid input: /, '').replace(/^Invalid discriminator value\. E/, 'e');
  // A union's message names the keys inside it.
  return where === '' || why.startsWith(`${where}.`) ? why : `${where}: ${why}`;
}

export function listProblems(problems: readonly string[]): string {
  const hidden = problems.length - MOST_PROBLEMS_SHOWN;
  return problems.slice(0, MOST_PROBLEMS_SHOWN).join('; ') + (hidden > 0 ? `; and ${hidden} more` : '');
}

/** Validates one of our JSON files, and names each key that is wrong. */
export function parseDocument<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  { format, version = 1, source }: DocumentKind,
): z.output<Schema> {
  const invalid = (message: string): BenchlineError =>
    new BenchlineError('invalid-file', message, { source });
  const header = headerSchema.safeParse(value).data;
  if (header?.format !== format) {
    const found = typeof header?.format === 'string' ? `is "${header.format.slice(0, 60)}"` : 'is missing';
    const cause = `${source} is not a ${format.replace('benchline-', '')} file: its "format" ${found}, and must be "${format}".`;
    throw invalid([cause, WHERE_IT_OPENS.get(header?.format)].filter(Boolean).join(' '));
  }
  if (typeof header.version === 'number' && header.version > version) {
    throw new BenchlineError(
      'newer-format',
      `${source} has format version ${header.version}, and this Benchline reads up to version ${version}. Update Benchline to open it.`,
      { source },
    );
  }
  if (isTooDeep(value)) throw invalid(`${source} is nested more than ${DEEPEST_NESTING} levels deep.`);
  const result = schema.safeParse(value, { reportInput: true });
  if (result.success) return result.data;
  throw invalid(
    `${source} cannot be used: ${listProblems(result.error.issues.map(describe))}. Correct it and try again.`,
  );
}
