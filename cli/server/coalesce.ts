type Listener<T> = (value: T) => void;

/** Turns of the event loop that a call may be put off for, while each brings someone new. */
const PATIENCE_TURNS = 4;
/** So many readers for one call are a crowd. */
const CROWD = 4;

/**
 * Shares one call among those who ask at about the same time. Whoever asks while a call is under
 * way gets the next one, so an answer is never older than the question. Only in a crowd may it be,
 * by up to `trustMs`: the next call then runs while the last one's answer is still being given.
 * Neither `read` nor a listener may fail. It takes callbacks, since Next.js's async hooks make each
 * promise dear.
 */
export function coalesce<T>(read: () => Promise<T>, trustMs = 0): (listener: Listener<T>) => void {
  let waiting: Listener<T>[] = [];
  let isBusy = false;
  let askedSinceCall = 0;
  let trusted: { value: T; until: number } | undefined;

  function call(): void {
    const [asked, isCrowd, until] = [waiting, askedSinceCall >= CROWD, performance.now() + trustMs];
    waiting = [];
    askedSinceCall = 0;
    void read().then((value) => {
      trusted = isCrowd ? { value, until } : undefined;
      isBusy = waiting.length > 0;
      if (isBusy) gather();
      for (const listener of asked) listener(value);
    });
  }

  /** A call costs as much as several replies, so it lets in those who are already at the door. */
  function gather(counted = 0, turns = 1): void {
    setImmediate(() => {
      if (waiting.length > counted && turns < PATIENCE_TURNS) gather(waiting.length, turns + 1);
      else call();
    });
  }

  return (listener) => {
    askedSinceCall += 1;
    const leftMs = trusted ? trusted.until - performance.now() : 0;
    if (!trusted || leftMs <= 0) waiting.push(listener);
    else listener(trusted.value);
    if (isBusy || leftMs > trustMs / 3) return;
    isBusy = true;
    gather();
  };
}
