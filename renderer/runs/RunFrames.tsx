import { Text } from '@mantine/core';
import { useElementSize } from '@mantine/hooks';
import { useMemo, type ReactElement } from 'react';
import type { RunDetails } from '../../shared/runs/records';
import { outcomeOf } from '../scan/hooks';
import { SampleMap } from '../scan/SampleMap';
import { describeProtocol } from '../scan/words';
import classes from './runs.module.css';
import { framesOf } from './stored-frames';

/** What the picture needs under it, for its caption. */
const CAPTION_HEIGHT = 60;

/** Where an imaging run's frames lie. It has a row for each frame that it took, in the order of the plan. */
export function RunFrames({ run }: { run: RunDetails }): ReactElement {
  const { value, problem } = useMemo(() => outcomeOf(() => framesOf(run)), [run]);
  const { ref, height } = useElementSize();
  if (!value)
    return (
      <Text size="sm" c="dimmed" m="auto">
        {problem}
      </Text>
    );
  const { protocol, drawing, progress } = value;
  return (
    <>
      <Text size="xs" c="dimmed">
        {describeProtocol(protocol)} · {progress}. The camera's own software has the pictures.
      </Text>
      <div ref={ref} className={classes.picture}>
        <SampleMap
          label="Frames taken"
          protocol={protocol}
          preview={drawing}
          framesDone={run.rowCount}
          maxHeight={height - CAPTION_HEIGHT}
        />
      </div>
    </>
  );
}
