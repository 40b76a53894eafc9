import { create } from 'zustand';
import type { PictureScale } from '../../../shared/find/picture';
import { api } from '../../api';
import { attempt } from '../../notices';

/** `id` is a channel's name, or a camera's device id: empty for whichever camera comes first. */
export interface Source {
  kind: 'signal' | 'usb' | 'simulated' | 'trigger';
  id: string;
}

interface SeeStore {
  /** Not kept when the app quits, so that a camera is only ever opened by a click. */
  chosen?: Source;
  cameras: { id: string; label: string }[];
  scales: Map<string, PictureScale>;
  /** Of a picture taken after the call. Set while a camera's picture is on the screen. */
  measureSharpness?: () => Promise<number | null>;
}

export const useSee = create<SeeStore>(() => ({ cameras: [], scales: new Map() }));

export async function loadScales(): Promise<void> {
  const scales = await attempt(api.scan.pictureScales());
  if (scales) useSee.setState({ scales: new Map(scales) });
}

export function keepScale(key: string, scale: PictureScale): void {
  const scales = new Map(useSee.getState().scales).set(key, scale);
  useSee.setState({ scales });
  void attempt(api.scan.keepPictureScales([...scales]));
}
