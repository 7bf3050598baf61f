import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from "node:http";
import { LRUCache } from "lru-cache";
import { REQUEST_ID_HEADER } from "@/lib/core/logging/failed-request";
import { SECOND_MS } from "@/lib/core/time";
import type { App } from "@/lib/platform/app";
import { VERSION_TRUSTED_MS } from "@/lib/platform/write";
import { type DataVersions, readDataVersions } from "@/lib/site/health";
import type { PublicResponse } from "@/lib/site/web/public-responses";
import { coalesce } from "./coalesce";
import { Flights } from "./flights";
import { sendUnavailable } from "./notices";
import { Dropped, RenderQueue } from "./render-queue";
import { sendPage, toStoredPage, type Rendered, type StoredPage } from "./stored-page";

export type Render = (
  url: string,
  headers: IncomingHttpHeaders,
  timeout: AbortSignal,
) => Promise<Rendered>;

interface Page extends StoredPage {
  version: string;
  renderedAt: number;
}

/** What a batch of requests is judged by. Under Next.js, even reading the clock is dear. */
interface Check {
  versions: DataVersions;
  now: number;
}

/** Countdowns and "last hour" age even when no data changes. */
const MAX_AGE_MS = 30 * SECOND_MS;
const MAX_BYTES = 32 * 1024 * 1024;

const ORIGIN_HEADERS = ["host", "x-forwarded-host", "x-forwarded-proto"];
const NAVIGATION_HEADERS = [
  ...ORIGIN_HEADERS,
  "rsc",
  "next-router-state-tree",
  "next-router-prefetch",
  "next-router-segment-prefetch",
  "next-url",
];

/** All the headers that a render gets to see: no cookie, no credentials. */
function visibleHeaders({ kind, isNavigation }: PublicResponse): string[] {
  if (kind === "image") return [];
  return isNavigation ? NAVIGATION_HEADERS : ORIGIN_HEADERS;
}

/**
 * Keeps public responses in memory. Each request first asks the database whether anything was
 * written, so the next read after a write shows it, whichever process or instance wrote.
 */
export class PageCache {
  private readonly pages = new LRUCache<string, Page>({
    max: 5000,
    maxSize: MAX_BYTES,
    sizeCalculation: (page, key) => key.length + page.body.length + (page.gzipped?.length ?? 0),
  });
  private readonly flights = new Flights<Page>();
  private readonly queue = new RenderQueue();
  /** Undefined while the database is down. */
  private readonly check = coalesce<Check | undefined>(
    () =>
      readDataVersions(this.app).then(
        (versions) => ({ versions, now: this.app.clock().getTime() }),
        () => undefined,
      ),
    VERSION_TRUSTED_MS,
  );

  constructor(
    private readonly app: App,
    private readonly render: Render,
  ) {}

  databaseIsUp(): Promise<boolean> {
    return new Promise((resolve) => this.check((check) => resolve(Boolean(check))));
  }

  serve(
    request: IncomingMessage,
    response: ServerResponse,
    wanted: PublicResponse,
    fail: (error: unknown) => void,
  ): void {
    this.check((check) => {
      try {
        this.answer(request, response, wanted, check)?.catch(fail);
      } catch (error) {
        fail(error);
      }
    });
  }

  private answer(
    request: IncomingMessage,
    response: ServerResponse,
    wanted: PublicResponse,
    check: Check | undefined,
  ): Promise<void> | void {
    const key = visibleHeaders(wanted).reduce(
      (key, name) => `${key}\n${request.headers[name] ?? ""}`,
      wanted.address,
    );
    const kept = this.pages.get(key);
    if (!check)
      return kept ? sendPage(request, response, kept, "stale") : sendUnavailable(request, response);

    const version = wanted.scopes.map((scope) => check.versions[scope]).join();
    const isFresh = kept?.version === version && Math.abs(check.now - kept.renderedAt) < MAX_AGE_MS;
    if (isFresh) return sendPage(request, response, kept, "hit");

    if (!request.socket.destroyed) return this.renderFor(request, response, wanted, key, version);
  }

  private async renderFor(
    request: IncomingMessage,
    response: ServerResponse,
    wanted: PublicResponse,
    key: string,
    version: string,
  ): Promise<void> {
    const left = new AbortController();
    response.once("close", () => left.abort());
    const headers = Object.fromEntries(
      visibleHeaders(wanted).flatMap((name) =>
        request.headers[name] ? [[name, request.headers[name]]] : [],
      ),
    );
    const renderAndKeep = (abandoned: AbortSignal): Promise<Page> =>
      this.queue.run(
        this.queue.laneFor(wanted, this.pages.has(key)),
        abandoned,
        async (timeout) => {
          const renderedAt = this.app.clock().getTime();
          const stored = await this.renderWhole(wanted.address, headers, timeout);
          const page = { ...stored, version, renderedAt };
          if (page.mayBeKept) this.pages.set(key, page);
          return page;
        },
      );
    try {
      const flight = this.flights.join(`${version}\n${key}`, left.signal, renderAndKeep);
      const page = await flight.result;
      // A failure is not shared: each request gets a log line and an id of its own.
      if (flight.isShared && page.headers[REQUEST_ID_HEADER])
        sendPage(request, response, await renderAndKeep(left.signal), "miss");
      else sendPage(request, response, page, flight.isShared ? "hit" : "miss");
    } catch (error) {
      if (!(error instanceof Dropped)) throw error;
      sendUnavailable(request, response);
    }
  }

  private async renderWhole(
    address: string,
    headers: IncomingHttpHeaders,
    timeout: AbortSignal,
  ): Promise<StoredPage> {
    const rendered = await this.render(address, headers, timeout);
    // After notFound(), Next.js leaves the page for JavaScript to draw; an unknown path gets it whole.
    const isBlank =
      rendered.status === 404 && rendered.headers["content-type"]?.startsWith("text/html");
    return toStoredPage(isBlank ? await this.render("/no-such-page", headers, timeout) : rendered);
  }
}
