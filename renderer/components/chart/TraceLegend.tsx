import { memo, type ReactElement } from 'react';
import { channelHeading } from '../../../shared/runs/headings';
import classes from './Chart.module.css';
import { Swatch } from './Swatch';
import type { PennedTrace } from './traces';

interface TraceLegendProps {
  entries: Pick<PennedTrace, 'name' | 'unit' | 'pen' | 'hidden'>[];
  onToggle(name: string): void;
}

export const TraceLegend = memo(function TraceLegend({ entries, onToggle }: TraceLegendProps): ReactElement {
  return (
    <div className={classes.legend} role="group" aria-label="Traces to show" data-keep-clear>
      {entries.map(({ name, unit, pen, hidden }, index) => (
        <button key={index} type="button" aria-pressed={!hidden} onClick={() => onToggle(name)}>
          <Swatch pen={pen} />
          {channelHeading({ name, unit })}
        </button>
      ))}
    </div>
  );
});
