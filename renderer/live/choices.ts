import { useMemo } from 'react';
import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import type { AxisChoices } from '../../shared/chart/axes';
import { events } from '../api';
import { useBench } from '../bench-store';
import type { XyChoice } from '../components/chart/XyControls';

interface LiveChoices {
  isXy: boolean;
  xy: Partial<XyChoice>;
  axes: AxisChoices;
  /** The file of the bench that the fixed ranges were set on. The demo bench has none. */
  rangesFor?: string;
}

/** How the Live chart is set up. It is as it was left when the app starts again. */
export const useLiveChoices = create<LiveChoices>()(
  persist((): LiveChoices => ({ isXy: false, xy: {}, axes: {} }), { name: 'live-chart' }),
);

/** A fixed range is for the signals of one bench, and would hide those of another. */
export function useAxisChoices(): [AxisChoices, (axes: AxisChoices) => void] {
  const path = useBench(({ bench }) => bench?.path);
  const { axes, rangesFor } = useLiveChoices();
  const choices = useMemo(() => (rangesFor === path ? axes : { lanes: axes.lanes }), [axes, rangesFor, path]);
  return [choices, (next) => useLiveChoices.setState({ axes: next, rangesFor: path })];
}

events.bench.renamed(({ channels, outputs }) =>
  useLiveChoices.setState(({ xy: { x = '', y = '', fit } }) => ({
    xy: { x: channels.get(x) ?? outputs.get(x) ?? x, y: channels.get(y) ?? y, fit },
  })),
);
