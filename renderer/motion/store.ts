import { create } from 'zustand';

export type AxisDialog = 'settings' | 'stored' | 'step-size';

interface MotionStore {
  /** The axis whose controls are shown. */
  selected: string | undefined;
  dialog: AxisDialog | undefined;
}

export const useMotion = create<MotionStore>(() => ({ selected: undefined, dialog: undefined }));

export function showDialog(dialog: AxisDialog | undefined): void {
  useMotion.setState({ dialog });
}
