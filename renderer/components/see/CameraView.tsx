import { Button, Group, Stack, Text } from '@mantine/core';
import { useRef, useState, type CSSProperties, type MouseEvent, type ReactElement } from 'react';
import { scaleBarOf, type PictureScale } from '../../../shared/find/picture';
import { formatNumber } from '../../../shared/numbers';
import { NumberField } from '../NumberField';
import classes from './see.module.css';
import type { Source } from './see-store';
import { usePicture } from './use-picture';
import { usePictureClicks } from './use-picture-clicks';

const CALIBRATION_STEPS = [
  'Click a mark that you can recognise, near the middle. X then moves.',
  'Click the same mark again. Y then moves.',
  'Click the same mark once more.',
];

function ScaleBar({ scale }: { scale: PictureScale }): ReactElement {
  const { lengthMm, share } = scaleBarOf(scale);
  return (
    <div className={classes.scaleBar} style={{ width: `${100 * share}%` }}>
      <span>{lengthMm < 1 ? `${formatNumber(1000 * lengthMm)} µm` : `${formatNumber(lengthMm)} mm`}</span>
    </div>
  );
}

export function CameraView({ source }: { source: Source }): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { label, aspect, problem, reopen } = usePicture(source, canvas);
  const [moveMm, setMoveMm] = useState(source.kind === 'simulated' ? 2 : 0.2);
  const { scale, marks, busy, setCalibrating, click } = usePictureClicks(label, moveMm);

  const onClick = ({ currentTarget, clientX, clientY, detail }: MouseEvent): void => {
    const { left, top, width, height } = currentTarget.getBoundingClientRect();
    // The second click of a double click would fall on a picture that has moved.
    if (detail < 2) click([(clientX - left - width / 2) / width, (clientY - top - height / 2) / width]);
  };
  const idle = scale
    ? 'Click in the picture to go there. Calibrate again after changing the objective.'
    : 'Calibrate for a scale bar, and to go where you click.';

  return (
    <>
      <Group gap={6} wrap="nowrap" align="flex-start" className={classes.tools}>
        {marks?.length === 0 && (
          <NumberField
            size="xs"
            w={96}
            aria-label="Calibration move"
            title="How far each move goes"
            unit="mm"
            min={0.001}
            max={20}
            value={moveMm}
            onChange={setMoveMm}
          />
        )}
        <Button
          size="xs"
          variant="default"
          disabled={!aspect && !marks}
          onClick={() => setCalibrating(!marks)}
        >
          {marks ? 'Cancel' : 'Calibrate'}
        </Button>
      </Group>
      <div className={classes.body}>
        <div className={classes.stage}>
          <div className={classes.picture} hidden={!aspect} style={{ '--aspect': aspect } as CSSProperties}>
            <canvas
              ref={canvas}
              role="img"
              aria-label="The camera’s picture"
              data-clickable={(!busy && Boolean(marks ?? scale)) || undefined}
              onClick={onClick}
            />
            <div className={classes.crosshair} />
            {scale && !marks && <ScaleBar scale={scale} />}
          </div>
          {!aspect && (
            <Stack gap="xs" align="center">
              <Text size="sm" ta="center" role="status">
                {problem ?? 'Opening the camera…'}
              </Text>
              {problem && source.kind === 'usb' && (
                <Button size="xs" variant="default" onClick={reopen}>
                  Try again
                </Button>
              )}
            </Stack>
          )}
        </div>
        {aspect && (
          <Text size="xs" c={marks ? undefined : 'dimmed'} role="status" className={classes.caption}>
            {marks ? (busy ? 'Moving…' : CALIBRATION_STEPS[marks.length]) : idle}
          </Text>
        )}
      </div>
    </>
  );
}
