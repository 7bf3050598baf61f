import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from "node:http";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { LRUCache } from "lru-cache";
import { matchesEtag } from "@/lib/core/etag";
import { sha256 } from "@/lib/core/hash";
import { REQUEST_ID_HEADER } from "@/lib/core/logging/failed-request";
import { SECOND_MS } from "@/lib/core/time";
import type { App } from "@/lib/platform/app";
import type { DataScope } from "@/lib/platform/write";
import { readDataVersions } from "@/lib/site/health";
import { coalesce } from "./coalesce";
import { failureIn, withNoScriptNotice } from "./failed-render";
import { sendUnavailable } from "./notices";

export interface Rendered {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export type Render = (url: string, headers: IncomingHttpHeaders) => Promise<Rendered>;

interface Page extends Rendered {
  gzipped?: Buffer;
  version: string;
  renderedAt: number;
}

/** Countdowns and "last hour" age even when no data changes. */
const MAX_AGE_MS = 30 * SECOND_MS;
const MAX_BYTES = 32 * 1024 * 1024;

/** All that a render gets to see of a request: no cookie, no credentials. */
const VARYING_HEADERS = [
  "host",
  "x-forwarded-host",
  "x-forwarded-proto",
  "rsc",
  "next-router-state-tree",
  "next-router-prefetch",
  "next-router-segment-prefetch",
  "next-url",
];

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
  private readonly rendering = new Map<string, Promise<Page>>();
  private readonly dataVersions = coalesce(() => readDataVersions(this.app));

  constructor(
    private readonly app: App,
    private readonly render: Render,
  ) {}

  databaseIsUp(): Promise<boolean> {
    return this.dataVersions().then(
      () => true,
      () => false,
    );
  }

  async serve(
    request: IncomingMessage,
    response: ServerResponse,
    scopes: DataScope[],
  ): Promise<void> {
    const key = [request.url, ...VARYING_HEADERS.map((name) => request.headers[name])].join("\n");
    const versions = await this.dataVersions().catch(() => undefined);
    const kept = this.pages.get(key);
    if (!versions)
      return kept ? send(request, response, kept, "stale") : sendUnavailable(request, response);

    const version = scopes.map((scope) => versions[scope]).join();
    const isFresh =
      kept?.version === version &&
      Math.abs(this.app.clock().getTime() - kept.renderedAt) < MAX_AGE_MS;
    if (isFresh) return send(request, response, kept, "hit");

    const flight = `${version}\n${key}`;
    const shared = this.rendering.get(flight);
    const page =
      shared ?? this.renderPage(request, key, version).finally(() => this.rendering.delete(flight));
    this.rendering.set(flight, page);
    // A failure is not shared: each request gets a log line and an id of its own.
    if (shared && (await shared).headers[REQUEST_ID_HEADER])
      return send(request, response, await this.renderPage(request, key, version), "miss");
    send(request, response, await page, shared ? "hit" : "miss");
  }

  private async renderPage(request: IncomingMessage, key: string, version: string): Promise<Page> {
    const renderedAt = this.app.clock().getTime();
    const visible = Object.fromEntries(
      VARYING_HEADERS.flatMap((name) =>
        request.headers[name] ? [[name, request.headers[name]]] : [],
      ),
    );
    let rendered = await this.render(request.url ?? "/", visible);
    // After notFound(), Next.js leaves the page for JavaScript to draw; an unknown path gets it whole.
    if (rendered.status === 404 && rendered.headers["content-type"]?.startsWith("text/html")) {
      rendered = await this.render("/no-such-page", visible);
    }
    const { status, headers } = rendered;
    const failure = failureIn(rendered.body);
    if (failure) headers[REQUEST_ID_HEADER] = failure;
    const body =
      failure && status === 500 ? withNoScriptNotice(rendered.body, failure) : rendered.body;
    for (const name of [
      "connection",
      "keep-alive",
      "transfer-encoding",
      "content-length",
      "date",
      "set-cookie",
    ])
      delete headers[name];
    headers.vary = [headers.vary, "Accept-Encoding"].filter(Boolean).join(", ");
    const gzipped =
      body.length > 1024 && headers["content-type"] !== "image/png"
        ? await promisify(gzip)(body)
        : undefined;
    const page = { status, headers, body, gzipped, version, renderedAt };
    if (status === 200 && !failure) {
      headers.etag ??= `W/"${sha256(body.toString("latin1"))}"`;
      // Browsers may keep a page if they ask again first, which costs them only a 304.
      if (headers["cache-control"]?.includes("no-store")) headers["cache-control"] = "no-cache";
      this.pages.set(key, page);
    }
    return page;
  }
}

function send(
  request: IncomingMessage,
  response: ServerResponse,
  page: Page,
  outcome: "hit" | "miss" | "stale",
): void {
  const headers = { ...page.headers, "x-cache": outcome };
  if (page.status === 200 && matchesEtag(request.headers["if-none-match"], page.headers.etag)) {
    response.writeHead(304, headers).end();
    return;
  }
  const gzipped =
    /\bgzip\b(?!;q=0(?![.\d]))/.test(String(request.headers["accept-encoding"])) && page.gzipped;
  const body = gzipped || page.body;
  response
    .writeHead(page.status, {
      ...headers,
      "content-length": body.length,
      ...(gzipped && { "content-encoding": "gzip" }),
    })
    .end(body);
}
