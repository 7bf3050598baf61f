import type { Instrumentation } from "next";

// Next.js also compiles this file for its edge runtime, which has none of Node's modules.

export async function register(): Promise<void> {
  if (process.env.NEXT_RUNTIME === "nodejs") {
    (await import("./app/_server/uncaught-errors")).interceptPrintedErrors();
    const http = await import("./app/_server/node-http");
    http.correctRequests();
    http.correctReplies();
  }
}

export const onRequestError: Instrumentation.onRequestError = async (error, { method, path }) => {
  if (process.env.NEXT_RUNTIME === "nodejs")
    await (await import("./app/_server/uncaught-errors")).logUncaught({ method, url: path }, error);
};
