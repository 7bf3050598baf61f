// What proxy.ts cannot do, since it runs after Next.js has read a request and before the reply.
import { subscribe } from "node:diagnostics_channel";
import { ServerResponse, type IncomingMessage } from "node:http";
import { CDN_HEADER } from "@/lib/site/web/public-responses";

/** proxy.ts offers a reply to shared caches before its status is known, and nginx keeps any. */
export function keepErrorsFromSharedCaches(): void {
  ServerResponse.prototype.writeHead = new Proxy(ServerResponse.prototype.writeHead, {
    apply(writeHead, response: ServerResponse, args: [status: number]) {
      if (args[0] !== 200 && args[0] !== 304 && response.hasHeader(CDN_HEADER)) {
        response.removeHeader(CDN_HEADER);
        response.setHeader("cache-control", "no-store");
      }
      return Reflect.apply(writeHead, response, args);
    },
  });
}

/** Next.js fails on TRACE and on the address "*". These stand-ins get its 405 and 404. */
export function replaceUnreadableRequestLines(): void {
  subscribe("http.server.request.start", (message) => {
    const { request } = message as { request: IncomingMessage };
    if (request.method === "TRACE") request.method = "SEARCH";
    if (request.url?.startsWith("*")) request.url = "/*";
  });
}
