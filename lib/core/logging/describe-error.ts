/** The innermost cause. Drizzle's wrapper is skipped because it quotes the query's parameters. */
function rootCause(error: unknown): unknown {
  return error instanceof Error && error.cause ? rootCause(error.cause) : error;
}

/** One line about an error that is safe to log, store or print. */
export function describeError(error: unknown): string {
  const cause = rootCause(error);
  if (!(cause instanceof Error)) return String(cause);
  // A failed connection is an AggregateError with a code and no message.
  return cause.message || ("code" in cause ? String(cause.code) : cause.name);
}
