import { FUNCTIONS } from '../../../shared/formula/functions';
import { bracketed, nameUses } from '../../../shared/formula/names';

export interface FormulaName {
  name: string;
  unit?: string;
}

/** A name or a function, with the formula as it would be if that were taken. */
export interface Offer {
  label: string;
  hint: string;
  text: string;
  caret: number;
}

interface Span {
  start: number;
  end: number;
}

const MOST_NAMES_OFFERED = 200;

/** The name or word that is being typed at the caret. */
function typedAt(text: string, caret: number): Span & { typed: string; isName: boolean } {
  const use = nameUses(text).find(({ start, end }) => start < caret && caret < end);
  const doneUpTo = nameUses(text.slice(0, caret)).at(-1)?.end ?? 0;
  const start = text.indexOf('[', doneUpTo);
  if (start >= 0 && start < caret) {
    // A bracket that was just opened runs on to the end of the next name, which is not its own.
    const isOwn = use && !text.slice(caret, use.end).includes('[');
    return { start, end: isOwn ? use.end : caret, typed: text.slice(start + 1, caret), isName: true };
  }
  const [typed = ''] = /(?<![\w.])[a-z]\w*$/i.exec(text.slice(0, caret)) ?? [];
  return { start: caret - typed.length, end: caret, typed, isName: false };
}

/** What fits the word at the caret or, with `all`, everything that could go in place of the selection. */
export function offersAt(
  text: string,
  selection: Span,
  { names, overTime, all }: { names: readonly FormulaName[]; overTime: boolean; all: boolean },
): Offer[] {
  const word = typedAt(text, selection.end);
  if (!all && !word.isName && word.typed === '') return [];
  const { start, end } = selection.start < selection.end ? selection : word;
  const typed = all ? '' : word.typed.trim().toLowerCase();
  const offer = (label: string, hint: string, inserted: string, back = 0): Offer => ({
    label,
    hint,
    text: text.slice(0, start) + inserted + text.slice(end),
    caret: start + inserted.length - back,
  });
  return [
    ...names
      .filter(({ name }) => name.toLowerCase().includes(typed))
      .slice(0, MOST_NAMES_OFFERED)
      .map(({ name, unit = '' }) => offer(bracketed(name), unit, bracketed(name))),
    ...[...FUNCTIONS]
      .filter(([name, entry]) => !word.isName && name.startsWith(typed) && (overTime || 'apply' in entry))
      .map(([name, { usage, help }]) => offer(usage, help, `${name}()`, 1)),
  ];
}
