import { abortError } from '../../shared/errors';
import { onAbort, type Cancel } from '../clock';

/** Aborts `controller` as soon as any of `sources` is aborted, with its reason. Cancel the link when done. */
export function abortWith(
  controller: AbortController,
  sources: readonly (AbortSignal | undefined)[],
): Cancel {
  const cancels = sources.map((source) => {
    if (source?.aborted) controller.abort(abortError(source));
    return onAbort(source, (error) => controller.abort(error));
  });
  return () => cancels.forEach((cancel) => cancel());
}
