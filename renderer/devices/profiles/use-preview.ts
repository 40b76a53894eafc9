import { useEffect, useState } from 'react';
import type { DevicePlace } from '../../../shared/bench/edits';
import { messageOf } from '../../../shared/errors';
import type { Preview, PreviewRequest } from '../../../shared/profiles/preview';
import { api } from '../../api';

/** Lets typing pause first, so that 4, 40 and 409 are not read on the way to 4096. */
const SETTLE_MS = 250;
const REPEAT_MS = 500;

export interface LivePreview {
  /** Only ever of the channel as it is described now. */
  preview?: Preview;
  problem?: string;
  /** The latest reply, also from before the last edit. */
  lastRaw?: string;
}

/** Reads the channel again and again, for as long as there is a request. */
export function usePreview(request: (PreviewRequest & DevicePlace) | undefined): LivePreview {
  const key = JSON.stringify(request) as string | undefined;
  const [state, setState] = useState<LivePreview & { key?: string }>({});
  useEffect(() => {
    if (!key) return undefined;
    let ended = false;
    const turn = async (): Promise<void> => {
      const result = await api.profiles.preview(JSON.parse(key) as PreviewRequest & DevicePlace).then(
        (preview) => ({ preview, lastRaw: preview.raw }),
        (error: unknown) => ({ problem: messageOf(error) }),
      );
      if (ended) return;
      setState({ key, ...result });
      timer = window.setTimeout(turn, REPEAT_MS);
    };
    let timer = window.setTimeout(turn, SETTLE_MS);
    return () => {
      ended = true;
      clearTimeout(timer);
    };
  }, [key]);
  return key && state.key === key ? state : { lastRaw: state.lastRaw };
}
