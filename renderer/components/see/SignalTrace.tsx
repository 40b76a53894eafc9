import { Text } from '@mantine/core';
import { useCallback, useState, type ReactElement } from 'react';
import { messageOf } from '../../../shared/errors';
import { api } from '../../api';
import { useBench } from '../../bench-store';
import { useRepeat } from '../../use-repeat';
import { formatHeat } from '../plate/heat';
import { Plot } from './Plot';
import classes from './see.module.css';

const READ_EVERY_MS = 100;
const SHOWN_S = 20;

interface Trace {
  points: [atS: number, value: number | null][];
  unit: string;
  problem?: string;
}

/** The last seconds of one channel. It rests during a scan, whose readings must not wait for it. */
export function SignalTrace({ name }: { name: string }): ReactElement {
  const scanning = useBench(({ bench }) => bench?.activities.some(({ kind }) => kind === 'scan'));
  const [{ points, unit, problem }, setTrace] = useState<Trace>({ points: [], unit: '' });
  const read = useCallback(async () => {
    const reading = scanning
      ? { value: null, reason: 'It is not read while a scan runs.', unit: '' }
      : await api.scan
          .read(name)
          .catch((error: unknown) => ({ value: null, reason: messageOf(error), unit: '' }));
    const nowS = performance.now() / 1000;
    setTrace((trace) => ({
      points: [...trace.points.filter(([atS]) => atS > nowS - SHOWN_S), [nowS, reading.value]],
      unit: reading.unit || trace.unit,
      problem: reading.value === null ? reading.reason : undefined,
    }));
  }, [name, scanning]);
  useRepeat(read, scanning ? 1000 : READ_EVERY_MS);
  const [nowS = 0, value = null] = points.at(-1) ?? [];
  return (
    <>
      <Text fw={650} size="lg" role="group" aria-label="Live reading" className={classes.tools}>
        {value === null ? 'no reading' : formatHeat(value, unit)}
      </Text>
      <div className={classes.body}>
        <Plot
          label={`The last ${SHOWN_S} s of ${name}`}
          points={points}
          unit={unit}
          span={[nowS - SHOWN_S, nowS]}
          ends={[`${SHOWN_S} s ago`, 'now']}
        />
        {problem && (
          <Text size="xs" c="dimmed" lineClamp={2}>
            {problem}
          </Text>
        )}
      </div>
    </>
  );
}
