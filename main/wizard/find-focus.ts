import { BenchlineError } from '../../shared/errors';
import { findPeak } from '../../shared/find/peak';
import { tidyMm } from '../../shared/plate/xy';
import { mm } from '../../shared/scan/limits';
import type { Bench } from '../bench/bench';
import { Search, type SearchOptions } from './search';

/** Sweeps the focus within `rangeMm`, and leaves it at the peak of the signal. X and Y are held still meanwhile. */
export function findFocus(
  bench: Bench,
  [fromMm, toMm]: [number, number],
  options: SearchOptions,
): Promise<number> {
  const roles = (['x', 'y'] as const).filter((role) => bench.axes.byRole(role));
  return Search.run(
    bench,
    { ...options, label: 'finding the focus', roles: [...roles, 'focus'] },
    async (search) => {
      const [lowMm, highMm] = search.allowedMm('focus');
      if (!(fromMm < toMm))
        throw new BenchlineError(
          'invalid-input',
          'The range of the focus must run from a lower position to a higher one.',
        );
      if (fromMm < tidyMm(lowMm) || toMm > tidyMm(highMm)) {
        throw new BenchlineError(
          'out-of-range',
          `The focus may go from ${mm(lowMm)} to ${mm(highMm)} mm, by its travel and soft limits. Choose a range within that.`,
        );
      }
      const { probe, found } = search.curve(
        'focus',
        typeof options.source === 'string' ? 'Focus' : 'Sharpness',
      );
      const [focusMm = NaN] = await search.goTo({ focus: await findPeak(probe, [fromMm, toMm]) });
      found([focusMm]);
      return tidyMm(focusMm);
    },
  );
}
