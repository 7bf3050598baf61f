type Listener<T> = (value: T) => void;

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
      if (isBusy) setImmediate(call);
      for (const listener of asked) listener(value);
    });
  }

  return (listener) => {
    waiting.push(listener);
    // Later in this turn of the event loop, so that all the requests of the turn share it.
    if (!isBusy) setImmediate(call);
    isBusy = true;
  };
}
