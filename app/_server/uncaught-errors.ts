// Next.js tells of an error twice: it prints it, raw and at once, and later calls onRequestError
// with the request. Only the first comes in time to change the digest that the error page gets.
import { logFailedRequest, newRequestId } from "@/lib/core/logging/failed-request";
import { createLoggers, type Loggers } from "@/lib/core/logging/loggers";
import { SECOND_MS } from "@/lib/core/time";
import { currentRender } from "./next-internals";

interface Failure {
  id: string;
  isLogged: boolean;
}

interface Printed {
  err: Error;
  failure: Failure;
}

/** A render can throw several times: in its layout, page and metadata, and again as HTML. */
const failureOfRender = new WeakMap<object, Failure>();
/** Printed errors that wait for onRequestError, oldest first. */
const waiting = new Set<Printed>();
const WAIT_MS = 5 * SECOND_MS;

async function loggers(): Promise<Loggers> {
  try {
    return (await import("@/lib/platform/app")).getApp().log;
  } catch {
    // A wrong setting may be the very failure to log.
    return createLoggers("error");
  }
}

function currentFailure(): Failure {
  const render = currentRender();
  const failure = (render && failureOfRender.get(render)) ?? {
    id: newRequestId(),
    isLogged: false,
  };
  if (render) failureOfRender.set(render, failure);
  return failure;
}

/** For an error that no request has claimed, such as an unhandled rejection. */
function release(log: Loggers, printed: Printed): void {
  if (!waiting.delete(printed)) return;
  log.server.error({ requestId: printed.failure.id, err: printed.err }, "An error was not handled");
}

function hold(err: Error): void {
  const printed = { err, failure: currentFailure() };
  Reflect.set(err, "digest", printed.failure.id);
  waiting.add(printed);
  setTimeout(async () => release(await loggers(), printed), WAIT_MS).unref();
}

/** Keeps raw errors, which may quote SQL parameters, off the console, and gives each its id. */
export function interceptPrintedErrors(): void {
  const print = console.error;
  console.error = (...parts: unknown[]): void => {
    const error = parts.find((part) => part instanceof Error);
    if (error) hold(error);
    else print(...parts);
  };
  process.on("exit", () => waiting.forEach((printed) => release(createLoggers("error"), printed)));
}

/** Logs the first error of a request that no code of ours caught. */
export async function logUncaught(
  request: { method: string; url: string },
  error: unknown,
): Promise<void> {
  const printed = [...waiting].find(({ err }) => err === error);
  if (printed) waiting.delete(printed);
  const failure = printed?.failure ?? currentFailure();
  if (failure.isLogged) return;
  failure.isLogged = true;
  logFailedRequest(await loggers(), request, error, failure.id);
}
