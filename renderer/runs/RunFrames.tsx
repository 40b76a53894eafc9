import { Text } from '@mantine/core';
import { useElementSize } from '@mantine/hooks';
import { useState, type ReactElement } from 'react';
import { BenchlineError } from '../../shared/errors';
import type { RunDetails } from '../../shared/runs/records';
import { fieldOfViewMm, layPasses, turned } from '../../shared/scan/passes';
import { parseProtocol, type ImagingProtocol } from '../../shared/scan/protocol';
import { resolveSample } from '../../shared/scan/sample';
import { drawPasses } from '../../shared/wizard/preview';
import { outcomeOf } from '../scan/hooks';
import { SampleMap, type Drawing } from '../scan/SampleMap';
import { describeProtocol } from '../scan/words';
import classes from './runs.module.css';

/** What the picture needs under it, for its caption. */
const CAPTION_HEIGHT = 60;

/** The stored protocol names the direction that the passes took, so no bench is needed to lay them out again. */
function draw({ id, recipe }: RunDetails): { protocol: ImagingProtocol; drawing: Drawing; count: number } {
  const protocol = parseProtocol(recipe, `The protocol of run ${id}`);
  if (protocol.kind !== 'imaging' || !protocol.direction)
    throw new BenchlineError('invalid-input', 'This run does not say how its frames were laid out.');
  const fieldMm = turned(fieldOfViewMm(protocol), protocol.direction);
  const passes = layPasses(protocol, resolveSample(protocol), protocol.direction);
  const { count, ...drawing } = drawPasses(passes, fieldMm, protocol.mode === 'tdi');
  return { protocol, count, drawing: { ...drawing, imaging: { fieldMm } } };
}

/** Where an imaging run's frames lie. It has a row for each frame that it took, in the order of the plan. */
export function RunFrames({ run }: { run: RunDetails }): ReactElement {
  const [{ value, problem }] = useState(() => outcomeOf(() => draw(run)));
  const { ref, height } = useElementSize();
  if (!value)
    return (
      <Text size="sm" c="dimmed" m="auto">
        {problem}
      </Text>
    );
  const { protocol, drawing, count } = value;
  return (
    <>
      <Text size="xs" c="dimmed">
        {describeProtocol(protocol)} · {run.rowCount} of {count}{' '}
        {protocol.mode === 'tdi' ? 'passes' : 'frames'} taken. The camera's own software has the pictures.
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
