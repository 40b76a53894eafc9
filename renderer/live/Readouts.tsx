import { Badge, Text } from '@mantine/core';
import { useForceUpdate, useInterval } from '@mantine/hooks';
import type { ReactElement } from 'react';
import type { AlarmCause } from '../../shared/bench/alarm-state';
import type { LiveInput } from '../../shared/bench/live-state';
import type { Stats } from '../../shared/chart/reduce';
import { formatReading } from '../../shared/chart/scales';
import { formatNumber } from '../../shared/numbers';
import { formatDuration } from '../../shared/runs/time';
import { useAlarms } from '../alarm-store';
import { Swatch } from '../components/chart/Swatch';
import { penOf } from '../components/chart/traces';
import { useLineIsDown } from './DownLines';
import classes from './Live.module.css';
import { useLive } from './store';

const ALARM_LABELS: Record<AlarmCause, string> = { high: 'Too high', low: 'Too low', silent: 'Silent' };

/** Why the value cannot be taken as the present one. */
function useDoubt({ name, value, reason, ageMs, staleAfterMs }: LiveInput): string | undefined {
  const nowAgeMs = ageMs + performance.now() - useLive((store) => store.stateAtMs);
  const lineIsDown = useLineIsDown('inputs', name);
  if (value === null) return lineIsDown ? 'Its line is down' : (reason ?? 'Waiting for a reading');
  return nowAgeMs > staleAfterMs ? `Old: read ${formatDuration(Math.round(nowAgeMs / 1000))} ago` : undefined;
}

function AlarmBadge({ channel }: { channel: string }): ReactElement | undefined {
  const cause = useAlarms(({ alarms }) => alarms.find((alarm) => alarm.channel === channel)?.cause);
  return (
    cause && (
      <Badge color="red" size="sm" ml="auto" flex="none">
        {ALARM_LABELS[cause]}
      </Badge>
    )
  );
}

/** As many as the readings have, within five figures of the largest, so that the digits keep their places. */
function decimalsFor(value: number | null, stats?: Stats): number {
  const values = [value, stats?.min, stats?.max].filter((item) => typeof item === 'number');
  const largest = Math.max(...values.map(Math.abs), 1e-6);
  const used = Math.max(0, ...values.map((item) => formatReading(item).split('.')[1]?.length ?? 0));
  return Math.max(0, Math.min(used, 4 - Math.floor(Math.log10(largest))));
}

function Readout({ input, index }: { input: LiveInput; index: number }): ReactElement {
  const { name, unit, value, color } = input;
  const stats = useLive(({ view }) => view?.points.get(name)?.stats);
  const doubt = useDoubt(input);
  const decimals = decimalsFor(value, stats);
  return (
    <div className={classes.readout} role="group" aria-label={name} data-doubtful={doubt && true}>
      <div className={classes.name}>
        <Swatch pen={penOf(index, color)} />
        <span title={name}>{name}</span>
        <AlarmBadge channel={name} />
      </div>
      <div className={classes.value}>
        <output aria-live="off">{value === null ? '—' : formatNumber(value, decimals)}</output>{' '}
        <small>{unit}</small>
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
              <dd>{stats ? formatNumber(stats[key], decimals) : '—'}</dd>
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
  return (
    <section className={classes.readouts} aria-label="Readings" tabIndex={0}>
      {useInputs().map(
        (input, index) =>
          input.kind !== 'digital' && <Readout key={input.name} input={input} index={index} />,
      )}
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
        <AlarmBadge channel={input.name} />
        <Text size="xs" c={doubt ? 'orange' : 'dimmed'} ml="auto" title={doubt}>
          {state}
        </Text>
      </div>
    </div>
  );
}

export function Lamps(): ReactElement[] {
  return useInputs().flatMap((input) =>
    input.kind === 'digital' ? <Lamp key={input.name} input={input} /> : [],
  );
}
