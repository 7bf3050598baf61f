import { REQUEST_ID_PATTERN } from "@/lib/core/logging/failed-request";
import { UNAVAILABLE } from "./notices";

/** React's record of an error, bare in a navigation's data and escaped in a page's scripts. */
const ERROR_ROW = new RegExp(String.raw`:E\{\\?"digest\\?":\\?"(${REQUEST_ID_PATTERN})`);

/** The request id, if the render failed. The status cannot tell: a failed navigation has 200. */
export function failureIn(body: Buffer): string | undefined {
  return body.includes(":E{") ? ERROR_ROW.exec(body.toString("latin1"))?.[1] : undefined;
}

/** Next.js leaves its error page for JavaScript to draw, so without that it would be blank. */
export function withNoScriptNotice(html: Buffer, requestId: string): Buffer {
  const notice = `<noscript><p>${UNAVAILABLE}</p><p>Request id: ${requestId}</p></noscript>`;
  return Buffer.from(html.toString().replace(/<body[^>]*>/, `$&${notice}`));
}
