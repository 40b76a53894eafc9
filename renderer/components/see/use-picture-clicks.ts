import { useEffect, useState } from 'react';
import { moveToCentreMm, scaleFromMarks, type PictureScale } from '../../../shared/find/picture';
import { add, subtract, type Xy } from '../../../shared/plate/xy';
import { api } from '../../api';
import { useBench } from '../../bench-store';
import { attempt } from '../../notices';
import { keepScale, loadScales, useSee } from './see-store';

interface Mark {
  /** From the crosshair, in picture widths. */
  seen: Xy;
  stageMm: Xy;
}

interface PictureClicks {
  scale: PictureScale | undefined;
  /** The marks so far. Undefined unless calibrating. */
  marks: Mark[] | undefined;
  busy: boolean;
  setCalibrating(on: boolean): void;
  click(seen: Xy): void;
}

const goTo = (stageMm: Xy): Promise<void> => api.scan.goTo({ stageMm, home: false });

/** A click in the picture goes there. To learn the scale, one mark is clicked before and after a move of X and of Y. */
export function usePictureClicks(camera: string | undefined, moveMm: number): PictureClicks {
  const key = JSON.stringify([useBench(({ bench }) => bench?.config.name), camera]);
  const scale = useSee((store) => store.scales.get(key));
  const [marks, setMarks] = useState<Mark[]>();
  const [busy, setBusy] = useState(false);
  useEffect(() => void loadScales(), []);

  const calibrate = async (earlier: Mark[], mark: Mark): Promise<void> => {
    const [first, second] = earlier;
    // Whatever goes wrong from here, the marks so far no longer hold.
    setMarks([]);
    if (!first || !second) {
      await goTo(add(mark.stageMm, first ? [0, moveMm] : [moveMm, 0]));
      return setMarks((now) => now && [...earlier, mark]);
    }
    const movedMm: Xy = [
      subtract(second.stageMm, first.stageMm)[0],
      subtract(mark.stageMm, second.stageMm)[1],
    ];
    await goTo(first.stageMm);
    keepScale(key, scaleFromMarks([first.seen, second.seen, mark.seen], movedMm));
    setMarks(undefined);
  };

  const act = async (seen: Xy): Promise<void> => {
    const { stageMm } = await api.scan.place({ withFocus: false });
    if (marks) await calibrate(marks, { seen, stageMm });
    else if (scale) await goTo(add(stageMm, moveToCentreMm(scale, seen)));
  };

  return {
    scale,
    marks,
    busy,
    setCalibrating: (on) => setMarks(on ? [] : undefined),
    click(seen) {
      if (busy || !(marks ?? scale)) return;
      setBusy(true);
      void attempt(act(seen)).then(() => setBusy(false));
    },
  };
}
