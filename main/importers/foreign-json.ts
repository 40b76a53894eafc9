import * as z from 'zod';
import { toDotPath } from 'zod/v4/core';
import { listProblems } from '../../shared/file-format';
import { badFile } from './refuse';

/** Checks the fields that we use in another program's JSON. Unlike in our own files, the rest are ignored. */
export function parseForeign<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  source: string,
  kind: string,
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const problems = result.error.issues.map(
    ({ path, message }) => `${toDotPath(path)}: ${message.replace(/^Invalid input: /, '')}`,
  );
  throw badFile(
    source,
    `cannot be used as ${kind}: ${listProblems(problems)}. Check that it is the right file.`,
  );
}
