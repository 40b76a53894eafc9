import { useEffect, useState } from 'react';
import { showError } from '../notices';

/** What the newest call of `load` gave. The earlier value stays until then, so that a refresh does not flicker. */
export function useLoaded<Value>(load: () => Promise<Value> | undefined): Value | undefined {
  const [value, setValue] = useState<Value>();
  useEffect(() => {
    let wanted = true;
    load()?.then(
      (loaded) => wanted && setValue(loaded),
      (error: unknown) => wanted && showError(error),
    );
    return () => void (wanted = false);
  }, [load]);
  return value;
}
