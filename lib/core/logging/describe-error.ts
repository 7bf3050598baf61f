/** An error and its causes, from the innermost out. */
function causeChain(error: unknown): unknown[] {
  return error instanceof Error && error.cause ? [...causeChain(error.cause), error] : [error];
}

/** Postgres's data exceptions, whose messages quote the value at fault. */
const DATA_EXCEPTION = /^22[0-9A-Z]{3}$/;

/**
 * One line about an error that is safe to log, store or print.
 * It is the innermost cause's, because Drizzle's wrapper quotes the query's parameters.
 */
export function describeError(error: unknown): string {
  const [cause] = causeChain(error);
  if (!(cause instanceof Error)) return String(cause);
  const code = "code" in cause ? String(cause.code) : "";
  if (DATA_EXCEPTION.test(code)) return cause.message.replace(/"[^]*"/, '"…"');
  // A failed connection is an AggregateError with a code and no message.
  return cause.message || code || cause.name;
}

function framesOf(error: unknown): string[] {
  if (!(error instanceof Error)) return [];
  // The message goes first, since a line of a quoted value could pass for a frame.
  const lines = (error.stack ?? "").replace(error.message, "").split("\n");
  return lines.filter((line) => /^\s+at /.test(line)).map((line) => line.trim());
}

/** Where an error and its wrappers were made, innermost first, without their messages. */
export function stackOf(error: unknown): string[] {
  return [...new Set(causeChain(error).flatMap(framesOf))];
}
