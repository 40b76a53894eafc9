import { useEffect, useState } from 'react';
import { messageOf } from '../../shared/errors';
import { events } from '../api';

const REFRESH_MS = 700;

/** What `load` gives about a run: again and again while the run goes on, and after every edit of it. */
export function useFollowed<Value extends { running: boolean }>(
  load: () => Promise<Value>,
): { value?: Value; problem?: string } {
  const [answer, setAnswer] = useState<{ load: unknown; value?: Value; problem?: string }>();
  useEffect(() => {
    let [turn, timer] = [0, 0];
    const refresh = (): void => {
      const own = ++turn;
      window.clearTimeout(timer);
      load().then(
        (value) => {
          if (own !== turn) return;
          setAnswer({ load, value });
          if (value.running) timer = window.setTimeout(refresh, REFRESH_MS);
        },
        (error: unknown) => own === turn && setAnswer({ load, problem: messageOf(error) }),
      );
    };
    const stopListening = events.runs.changed(refresh);
    refresh();
    return () => {
      turn++;
      window.clearTimeout(timer);
      stopListening();
    };
  }, [load]);
  return answer?.load === load ? answer : {};
}
