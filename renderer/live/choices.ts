import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import type { AxisChoices } from '../../shared/chart/axes';
import { events } from '../api';
import type { XyChoice } from '../components/chart/XyControls';

interface LiveChoices {
  isXy: boolean;
  xy: Partial<XyChoice>;
  axes: AxisChoices;
}

/** How the Live chart is set up. It is as it was left when the app starts again. */
export const useLiveChoices = create<LiveChoices>()(
  persist((): LiveChoices => ({ isXy: false, xy: {}, axes: {} }), { name: 'live-chart' }),
);

events.bench.renamed(({ channels, outputs }) =>
  useLiveChoices.setState(({ xy: { x = '', y = '', fit } }) => ({
    xy: { x: channels.get(x) ?? outputs.get(x) ?? x, y: channels.get(y) ?? y, fit },
  })),
);
