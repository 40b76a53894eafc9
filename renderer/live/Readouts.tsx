import { Text } from '@mantine/core';
import { useForceUpdate, useInterval } from '@mantine/hooks';
import type { ReactElement } from 'react';
import type { LiveInput } from '../../shared/bench/live-state';
import { formatDuration } from '../../shared/runs/time';
import { Swatch } from '../components/chart/Swatch';
import { penOf } from '../components/chart/traces';
import { sameDecimals } from '../components/same-decimals';
import { AlarmButton } from './AlarmButton';
import { useLineIsDown } from './DownLines';
import classes from './Live.module.css';
import { useLive } from './store';

/** What the modules give. */
const FIGURES = 5;
/** A wider card would set its minimum and maximum far apart. */
const WIDEST_PX = 320;

/** Why the value cannot be taken as the present one. */
function useDoubt({ name, value, reason, ageMs, staleAfterMs }: LiveInput): string | undefined {
  const nowAgeMs = ageMs + performance.now() - useLive((store) => store.stateAtMs);
  const lineIsDown = useLineIsDown('inputs', name);
  if (value === null) return lineIsDown ? 'Its line is down' : (reason ?? 'Waiting for a reading');
  return nowAgeMs > staleAfterMs ? `Old: read ${formatDuration(Math.round(nowAgeMs / 1000))} ago` : undefined;
}

function Readout({ input, index }: { input: LiveInput; index: number }): ReactElement {
  const { name, unit, value, color } = input;
  const stats = useLive(({ view }) => view?.points.get(name)?.stats);
  const doubt = useDoubt(input);
  const format = sameDecimals(
    [value, stats?.min, stats?.max].filter((item) => typeof item === 'number'),
    FIGURES,
  );
  return (
    <div className={classes.readout} role="group" aria-label={name} data-doubtful={doubt && true}>
      <div className={classes.name}>
        <Swatch pen={penOf(index, color)} />
        <span title={name}>{name}</span>
        <AlarmButton channel={name} />
      </div>
      <div className={classes.value}>
        <output aria-live="off">{value === null ? '—' : format(value)}</output> <small>{unit}</small>
      </div>
      {doubt ? (
        <Text size="xs" c="orange" lineClamp={2} title={doubt}>
          {doubt}
        </Text>
      ) : (
        <dl className={classes.stats}>
          {(['min', 'mean', 'max'] as const).map((key) => (
            <div key={key}>
              <dt>{key}</dt>
              <dd>{stats ? format(stats[key]) : '—'}</dd>
            </div>
          ))}
        </dl>
      )}
    </div>
  );
}

/** Ages the readings on screen even when no new ones come. */
function useInputs(): LiveInput[] {
  useInterval(useForceUpdate(), 1000, { autoInvoke: true });
  return useLive((store) => store.state?.inputs) ?? [];
}

export function Readouts(): ReactElement {
  const cards = useInputs().flatMap((input, index) =>
    input.kind === 'digital' ? [] : <Readout key={input.name} input={input} index={index} />,
  );
  return (
    <section
      className={classes.readouts}
      style={{ maxWidth: cards.length * WIDEST_PX }}
      aria-label="Readings"
      tabIndex={0}
    >
      {cards}
    </section>
  );
}

function Lamp({ input }: { input: LiveInput }): ReactElement {
  const doubt = useDoubt(input);
  const state = doubt ? 'Unknown' : input.value ? 'On' : 'Off';
  return (
    <div role="group" aria-label={input.name}>
      <div className={classes.name}>
        <i className={classes.lamp} data-state={state} />
        <span title={input.name}>{input.name}</span>
        <Text size="xs" c={doubt ? 'orange' : 'dimmed'} title={doubt}>
          {state}
        </Text>
        <AlarmButton channel={input.name} />
      </div>
    </div>
  );
}

export function Lamps(): ReactElement[] {
  return useInputs().flatMap((input) =>
    input.kind === 'digital' ? <Lamp key={input.name} input={input} /> : [],
  );
}
