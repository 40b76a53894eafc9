import { Switch } from '@mantine/core';
import { useCallback, useEffect, useRef, useState, type ReactElement } from 'react';
import type { OutputValue } from '../../../shared/bench/io-config';
import type { WellProtocol } from '../../../shared/scan/protocol';
import { api } from '../../api';
import { useBench } from '../../bench-store';
import { attempt } from '../../notices';
import { useRepeat } from '../../use-repeat';

const LOOK_EVERY_MS = 300;

/** Lights the sample while the stage is driven, and goes off with the step. It shows what the module reports. */
export function LampSwitch({
  output,
  on = true,
  off = false,
}: NonNullable<WellProtocol['lamp']>): ReactElement {
  const [value, setValue] = useState<OutputValue | null>(null);
  const isOwned = useBench(({ bench }) => bench?.activities.some(({ outputs }) => outputs.includes(output)));
  const look = useCallback(async () => {
    const { outputs } = await api.scan.channels();
    setValue(outputs.find(({ name }) => name === output)?.value ?? null);
  }, [output]);
  useRepeat(look, LOOK_EVERY_MS);

  const wasLitHere = useRef(false);
  useEffect(
    () => () => {
      // Whatever has taken the lamp meanwhile switches it off itself.
      const isFree = useBench.getState().bench?.activities.every(({ outputs }) => !outputs.includes(output));
      if (wasLitHere.current && isFree) void attempt(api.live.setOutput({ name: output, value: off }));
    },
    [output, off],
  );

  const distanceTo = (level: OutputValue): number => Math.abs(Number(value) - Number(level));
  const isLit = value !== null && distanceTo(on) < distanceTo(off);
  return (
    <Switch
      mt="sm"
      label={`Light the sample with "${output}"`}
      checked={isLit}
      disabled={isOwned || value === null}
      onChange={() => {
        wasLitHere.current = !isLit;
        void attempt(api.live.setOutput({ name: output, value: isLit ? off : on }).then(look));
      }}
    />
  );
}
