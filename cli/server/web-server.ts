import { randomUUID } from "node:crypto";
import { once } from "node:events";
import {
  Agent,
  createServer,
  get,
  Server,
  type IncomingMessage,
  type RequestListener,
  type ServerResponse,
} from "node:http";
import type { AddressInfo } from "node:net";
import { ConfigError, type Config } from "@/lib/core/config";
import { describeError } from "@/lib/core/logging/describe-error";
import { logFailedRequest } from "@/lib/core/logging/failed-request";
import type { App } from "@/lib/platform/app";
import { publicResponse } from "@/lib/site/web/public-responses";
import { PACKAGE_ROOT } from "../runtime/paths";
import { limitMemory } from "./memory";
import { refuseAtOnce, sendUnavailable } from "./notices";
import { PageCache, type Render } from "./page-cache";
import { keepTicksFast } from "./ticks";

/** Marks the cache's own requests for a render. */
const RENDER_HEADER = "x-league-render";

/** Pages that are never cached, but cannot be drawn without the database either. */
const UNCACHED_PAGES = /^\/(admin|me|(events\/\d+\/)?join|login|setup)([/?]|$)/;

export interface WebServer {
  url: string;
  /** Until this is called, every request is answered with 503. */
  serve(app: App, options: { dev?: boolean }): Promise<void>;
  close(): void;
}

function reachableHost({ address }: AddressInfo): string {
  return { "0.0.0.0": "127.0.0.1", "::": "::1" }[address] ?? address;
}

/** Next.js renders only to a real response, so the cache asks this same server for one. */
function renderThrough(address: AddressInfo, secret: string): Render {
  const agent = new Agent({ keepAlive: true, timeout: 4000 });
  return async (path, headers, signal) => {
    const request = get({
      host: reachableHost(address),
      port: address.port,
      path,
      agent,
      signal,
      headers: { ...headers, [RENDER_HEADER]: secret },
    });
    const [response] = (await once(request, "response")) as [IncomingMessage];
    return {
      status: response.statusCode ?? 500,
      headers: response.headers,
      body: Buffer.concat(await response.toArray()),
    };
  };
}

async function listen(server: Server, { HOST, PORT }: Config): Promise<AddressInfo> {
  try {
    await once(server.listen({ host: HOST, port: PORT, backlog: 1024 }), "listening");
    return server.address() as AddressInfo;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EADDRINUSE") {
      throw new Error(
        `Port ${PORT} is already in use: stop what is running there, or set another PORT.`,
      );
    }
    throw new ConfigError(
      `Cannot listen on HOST ${HOST} and PORT ${PORT} (${describeError(error)}).`,
    );
  }
}

/** Takes the port at once, so that a taken one is reported before anything else has started. */
export async function openWebServer(config: Config): Promise<WebServer> {
  keepTicksFast();
  let handle: RequestListener = sendUnavailable;
  const server = createServer({ requestTimeout: 60_000 }, (request, response) =>
    handle(request, response),
  );
  const address = await listen(server, config);
  const host = reachableHost(address);
  const ownUrl = `http://${host.includes(":") ? `[${host}]` : host}:${address.port}`;

  async function serve(app: App, { dev = false }): Promise<void> {
    Object.assign(process.env, {
      NODE_ENV: dev ? "development" : "production",
      NEXT_TELEMETRY_DISABLED: "1",
      // Where Next.js fetches the page that follows a form. It would guess https behind a proxy.
      __NEXT_PRIVATE_ORIGIN: ownUrl,
    });
    const { default: next } = await import("next");
    // Next.js would claim every Upgrade request on our server, the h2c offer of Java clients too.
    const site = next({
      dev,
      dir: PACKAGE_ROOT,
      hostname: "localhost",
      port: address.port,
      httpServer: dev ? server : new Server(),
    });
    await site.prepare();
    if (!dev) limitMemory();
    const renderPage = site.getRequestHandler();
    const secret = randomUUID();
    const cache = new PageCache(app, renderThrough(address, secret));

    async function passOn(request: IncomingMessage, response: ServerResponse): Promise<void> {
      const { method, url = "/", headers, socket } = request;
      const isRead = method === "GET" || method === "HEAD";
      if (isRead && UNCACHED_PAGES.test(url) && !(await cache.databaseIsUp()))
        return sendUnavailable(request, response);
      headers["x-forwarded-for"] = [headers["x-forwarded-for"], socket.remoteAddress]
        .filter(Boolean)
        .join(", ");
      return renderPage(request, response);
    }

    handle = (request, response) => {
      function fail(err: unknown): void {
        const id = logFailedRequest(app.log, request, err);
        if (response.headersSent) response.destroy();
        else sendUnavailable(request, response, id);
      }
      try {
        if (refuseAtOnce(request, response)) return;
        const { method, url = "/", headers } = request;
        const wanted =
          !dev && headers[RENDER_HEADER] !== secret && publicResponse(method, url, headers.rsc);
        if (wanted) cache.serve(request, response, wanted, fail);
        else passOn(request, response).catch(fail);
      } catch (err) {
        fail(err);
      }
    };
  }

  return {
    url: ownUrl,
    serve,
    close: () => server.close().closeIdleConnections(),
  };
}
