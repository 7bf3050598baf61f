type Listener<T> = (value: T) => void;

/** Turns of the event loop that a call may be put off for, while each brings someone new. */
const PATIENCE_TURNS = 4;

/**
 * Shares one call among those who ask at about the same time. Whoever asks while a call is under
 * way gets the next one, so an answer is never older than the question. Neither `read` nor a
 * listener may fail. It takes callbacks, since Next.js's async hooks make each promise dear.
 */
export function coalesce<T>(read: () => Promise<T>): (listener: Listener<T>) => void {
  let waiting: Listener<T>[] = [];
  let isBusy = false;

  function call(): void {
    const asked = waiting;
    waiting = [];
    void read().then((value) => {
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
    waiting.push(listener);
    if (!isBusy) gather();
    isBusy = true;
  };
}
