import { useEffect } from 'react';
import { logError } from './frame/log-error';

/** Does `work` now, and again `pauseMs` after each time it ends, so that a slow PC falls behind and never piles up. */
export function useRepeat(work: () => Promise<void>, pauseMs: number, restartOn?: unknown): void {
  useEffect(() => {
    let timer: number | undefined;
    let ended = false;
    const turn = async (): Promise<void> => {
      if (!document.hidden) await work().catch(logError);
      if (!ended) timer = window.setTimeout(turn, pauseMs);
    };
    void turn();
    return () => {
      ended = true;
      clearTimeout(timer);
    };
  }, [work, pauseMs, restartOn]);
}
