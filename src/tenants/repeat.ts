import { setTimeout as sleep } from 'node:timers/promises';

/**
 * Runs a task after each pause, and again at once for as long as it says that there is more to do. Gives the function
 * that stops it, which waits for a run that is under way.
 */
export function repeat(
  task: () => Promise<boolean>,
  pauseMs: number,
  onError: (error: unknown) => void,
): () => Promise<void> {
  const stopping = new AbortController();
  const { signal } = stopping;

  async function loop(): Promise<void> {
    for (let hasMore = false; ;) {
      if (!hasMore) await Promise.allSettled([sleep(pauseMs, undefined, { signal })]);
      if (signal.aborted) return;
      hasMore = await task().catch((error: unknown) => {
        onError(error);
        return false;
      });
    }
  }

  const running = loop();
  return () => {
    stopping.abort();
    return running;
  };
}
