import { printParseErrorCode, visit, type ParseErrorCode } from 'jsonc-parser';
import { BenchlineError } from '../../shared/errors';
import { DEEPEST_NESTING } from '../../shared/file-format';
import { readUserText } from './user-text';
import { writeWholeFile } from './whole-file';

function syntaxWords(code: ParseErrorCode, text: string, offset: number, length: number): string {
  const name = printParseErrorCode(code);
  const found = text.slice(offset, offset + Math.min(length, 20));
  if (name === 'InvalidCommentToken') return 'it cannot hold comments';
  if (name === 'InvalidSymbol')
    return `${JSON.stringify(found)} is neither a number nor text in double quotes`;
  if (/^[\]}]$/.test(found) && text.slice(0, offset).trimEnd().endsWith(','))
    return `a comma too many before ${found}`;
  return name.replace(/\B[A-Z]/g, ' $&').toLowerCase();
}

/** JSON.parse gives no line on older runtimes, and silently keeps the last of two equal keys. */
function checkSyntax(text: string, source: string): void {
  const refuse = (line: number, why: string): never => {
    const message = `${source}, line ${line + 1}: ${why}. Correct it and try again.`;
    throw new BenchlineError('invalid-file', message, { source, line: line + 1 });
  };
  const open: Set<string>[] = [];
  const begin = (_offset: number, _length: number, line: number): void => {
    if (open.push(new Set()) > DEEPEST_NESTING)
      refuse(line, `nested more than ${DEEPEST_NESTING} levels deep`);
  };
  const end = (): void => void open.pop();
  visit(
    text,
    {
      onObjectBegin: begin,
      onArrayBegin: begin,
      onObjectEnd: end,
      onArrayEnd: end,
      onObjectProperty(key, _offset, _length, line) {
        if (open.at(-1)?.has(key)) refuse(line, `the key "${key}" appears twice`);
        open.at(-1)?.add(key);
      },
      onError(code, offset, length, line) {
        refuse(line, `not valid JSON (${syntaxWords(code, text, offset, length)})`);
      },
    },
    { disallowComments: true },
  );
}

export function parseJson(text: string, source: string): unknown {
  if (text.trim() === '') throw new BenchlineError('invalid-file', `${source} is empty.`, { source });
  checkSyntax(text, source);
  return JSON.parse(text);
}

export async function readJsonFile(path: string, limitBytes?: number): Promise<unknown> {
  return parseJson(await readUserText(path, limitBytes), path);
}

export function writeJsonFile(path: string, value: unknown): Promise<void> {
  return writeWholeFile(path, `${JSON.stringify(value, null, 2)}\n`);
}
