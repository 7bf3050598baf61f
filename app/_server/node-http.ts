// What proxy.ts cannot do, since it runs after Next.js has read a request and before the reply.
import { subscribe } from "node:diagnostics_channel";
import { ServerResponse, type IncomingMessage } from "node:http";
import { CDN_HEADER } from "@/lib/site/web/public-responses";

/** Changes the status or headers of a reply just before they are sent. */
export function correctReplies(): void {
  ServerResponse.prototype.writeHead = new Proxy(ServerResponse.prototype.writeHead, {
    apply(writeHead, response: ServerResponse, [status, ...rest]: [number, ...unknown[]]) {
      // proxy.ts offers a reply to shared caches before its status is known, and nginx keeps any.
      if (status !== 200 && status !== 304 && response.hasHeader(CDN_HEADER)) {
        response.removeHeader(CDN_HEADER);
        response.setHeader("cache-control", "no-store");
      }
      // Next.js means to answer 405 for a static file, but its error page sets 500.
      const isWrongMethod = status === 500 && response.hasHeader("allow");
      return Reflect.apply(writeHead, response, [isWrongMethod ? 405 : status, ...rest]);
    },
  });
}

/** No route reads these, and Next.js answers 500 when a static file does not meet them. */
const IGNORED_HEADERS = ["range", "if-match", "if-unmodified-since"];

/** Changes a request before Next.js reads it. */
export function correctRequests(): void {
  subscribe("http.server.request.start", (message) => {
    const { request } = message as { request: IncomingMessage };
    for (const name of IGNORED_HEADERS) delete request.headers[name];
    // Next.js fails on these two. It takes their stand-ins as any unknown method and path.
    if (request.method === "TRACE") request.method = "SEARCH";
    if (request.url?.startsWith("*")) request.url = "/*";
  });
}
