import { Group, Text } from '@mantine/core';
import { useEffect, useMemo, useRef, type ReactElement } from 'react';
import { heatRgb, rangeOf } from '../../components/plate/heat';
import { HeatLegend } from '../../components/plate/HeatLegend';
import { PICTURE_HEIGHT } from '../parts';
import classes from '../scan.module.css';

/** A canvas has a largest size, and a screen has no more pixels than this to show a map on. */
const MOST_PIXELS = 1000;

interface FocusPictureProps {
  /** Rows of equal length. */
  valuesUm: number[][];
  caption: string;
}

export function FocusPicture({ valuesUm, caption }: FocusPictureProps): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const range = useMemo(() => rangeOf(valuesUm.flat()), [valuesUm]);
  const [rows, columns] = [valuesUm.length, valuesUm[0]?.length ?? 0];
  const [width, height] = [Math.min(columns, MOST_PIXELS), Math.min(rows, MOST_PIXELS)];
  useEffect(() => {
    if (!range || width === 0) return;
    const image = new ImageData(width, height);
    for (let at = 0; at < width * height; at++) {
      const value =
        valuesUm[Math.floor((Math.floor(at / width) * rows) / height)]?.[
          Math.floor(((at % width) * columns) / width)
        ];
      if (value !== undefined) image.data.set([...heatRgb(value, range), 255], 4 * at);
    }
    canvas.current?.getContext('2d')?.putImageData(image, 0, 0);
  }, [valuesUm, range, rows, columns, width, height]);
  return (
    <div>
      <canvas
        ref={canvas}
        width={width}
        height={height}
        role="img"
        aria-label={caption}
        className={classes.focusPicture}
        style={{
          maxHeight: `calc(${PICTURE_HEIGHT} - 20px)`,
          aspectRatio: Math.min(4, Math.max(0.25, columns / rows)),
        }}
      />
      <Group justify="space-between" gap="xs">
        <Text size="sm" c="dimmed">
          {caption}
        </Text>
        <HeatLegend range={range} unit="µm" />
      </Group>
    </div>
  );
}
