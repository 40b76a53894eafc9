import { useCallback, useEffect, useState, type RefObject } from 'react';
import { messageOf } from '../../../shared/errors';
import { sharpnessOf } from '../../../shared/find/picture';
import { useRepeat } from '../../use-repeat';
import { openUsbFeed, SIMULATED_FEED, type Feed } from './feeds';
import { useSee, type Source } from './see-store';

const DRAW_EVERY_MS = { usb: 50, simulated: 120 };

interface Picture {
  label: string | undefined;
  /** Height over width. Undefined while there is no picture. */
  aspect: number | undefined;
  problem: string | undefined;
  reopen(): void;
}

/** Of the middle half, which is what the crosshair points at. */
async function measureSharpness(feed: Feed): Promise<number | null> {
  const canvas = document.createElement('canvas');
  await feed.draw(canvas, true);
  const { width, height } = canvas;
  const middle = canvas.getContext('2d')?.getImageData(width / 4, height / 4, width / 2, height / 2);
  return middle ? sharpnessOf(middle) : null;
}

/** Keeps a camera's picture on the canvas. The camera is open only while this is mounted. */
export function usePicture({ kind, id }: Source, canvas: RefObject<HTMLCanvasElement | null>): Picture {
  const [feed, setFeed] = useState<Feed>();
  const [tries, setTries] = useState(0);
  const [aspect, setAspect] = useState<number>();
  const [problem, setProblem] = useState<string>();
  const fail = useCallback((error: unknown) => {
    setAspect(undefined);
    setProblem(messageOf(error));
  }, []);

  useEffect(() => {
    let isWanted = true;
    const opening = kind === 'usb' ? openUsbFeed(id) : Promise.resolve(SIMULATED_FEED);
    opening.then(
      (opened) => {
        if (!isWanted) return;
        setFeed(opened);
        useSee.setState({ measureSharpness: () => measureSharpness(opened).catch(() => null) });
      },
      (error: unknown) => isWanted && fail(error),
    );
    return () => {
      isWanted = false;
      setFeed(undefined);
      useSee.setState({ measureSharpness: undefined });
      opening.then(
        (opened) => opened.close(),
        () => undefined,
      );
    };
  }, [kind, id, tries, fail]);

  const draw = useCallback(async () => {
    const target = canvas.current;
    if (!feed || !target) return;
    await feed.draw(target).then(() => {
      setAspect(target.height / target.width);
      setProblem(undefined);
    }, fail);
  }, [feed, canvas, fail]);
  useRepeat(draw, kind === 'usb' ? DRAW_EVERY_MS.usb : DRAW_EVERY_MS.simulated);

  return { label: feed?.label, aspect, problem, reopen: () => setTries(tries + 1) };
}
