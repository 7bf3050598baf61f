/**
 * Shares one call among those who ask at about the same time. Whoever asks while a call is under
 * way gets the next one, so an answer is never older than the question.
 */
export function coalesce<T>(read: () => Promise<T>): () => Promise<T> {
  let underWay: Promise<unknown> = Promise.resolve();
  let next: Promise<T> | undefined;
  return () => {
    if (next) return next;
    next = underWay.then(() => {
      next = undefined;
      return read();
    });
    underWay = next.catch(() => {});
    return next;
  };
}
