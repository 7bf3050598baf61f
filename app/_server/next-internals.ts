// What Next.js has no public way to tell. tests/server/errors.test.ts fails if an upgrade moves it.
import { workAsyncStorage } from "next/dist/server/app-render/work-async-storage.external";
import { workUnitAsyncStorage } from "next/dist/server/app-render/work-unit-async-storage.external";

/** An object that is the same throughout one request's render. */
export function currentRender(): object | undefined {
  return workAsyncStorage.getStore();
}

/** The path that the running server action was posted to. */
export function currentPath(): string | undefined {
  const store = workUnitAsyncStorage.getStore();
  return store?.type === "request" ? store.url.pathname : undefined;
}

/** The path and query of the page that is being rendered or posted to. */
export function currentAddress(): string | undefined {
  const store = workUnitAsyncStorage.getStore();
  return store?.type === "request" ? store.url.pathname + store.url.search : undefined;
}
