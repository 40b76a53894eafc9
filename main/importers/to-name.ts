import { LONGEST_NAME } from '../../shared/bench/fields';
import { uniqueNames } from '../../shared/bench/names';

/** Another program's label, made to fit a protocol's rule for names: one line of limited length. */
export function toName(text: string): string {
  return text
    .replace(/[\p{Cc}\s]+/gu, ' ')
    .trim()
    .slice(0, LONGEST_NAME)
    .trim();
}

/** In brackets, since the file may well have a "Site 2" of its own. */
export const uniqueLabels = (): ((name: string) => string) => uniqueNames([], { bracketed: true });
