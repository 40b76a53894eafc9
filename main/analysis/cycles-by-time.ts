import type { WellReading } from '../../shared/analysis/plate-data';

/**
 * For readings whose cycles were only counted, well by well. A line that is missing would move all of that well's
 * later readings up a cycle, so a reading that is as late as any well's next one goes into the next cycle.
 */
export function cyclesByTime(wells: readonly (readonly WellReading[])[]): void {
  const fullest = wells.reduce((most, series) => (series.length > most.length ? series : most), []);
  const endS = fullest.at(-1)?.timeS ?? 0;
  // A reader with an injector finishes each well before it starts the next.
  const areInterleaved = wells.every(([first]) => (first?.timeS ?? 0) <= endS);
  if (!areInterleaved || wells.every(({ length }) => length === fullest.length)) return;
  let waiting = wells.map((series) => ({ series, at: 0 }));
  for (let cycle = 1; waiting.length > 0; cycle++) {
    const nextS = waiting.reduce(
      (soonest, { series, at }) => Math.min(soonest, series[at + 1]?.timeS ?? Infinity),
      Infinity,
    );
    for (const well of waiting) {
      const reading = well.series[well.at];
      if (!reading || reading.timeS >= nextS) continue;
      reading.cycle = cycle;
      well.at++;
    }
    waiting = waiting.filter(({ series, at }) => at < series.length);
  }
}
