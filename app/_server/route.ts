import { unstable_rethrow } from "next/navigation";
import {
  failureMessage,
  logFailedRequest,
  REQUEST_ID_HEADER,
} from "@/lib/core/logging/failed-request";
import { getApp } from "@/lib/platform/app";

type Handler<Props> = (request: Request, props: Props) => Promise<Response>;

/** A route handler whose 500 carries the request id. Next.js's own has no body. */
export function route<Props>(handle: Handler<Props>): Handler<Props> {
  return async (request, props) => {
    try {
      return await handle(request, props);
    } catch (err) {
      unstable_rethrow(err);
      const id = logFailedRequest(getApp().log, request, err);
      return Response.json(
        { error: failureMessage(id) },
        { status: 500, headers: { "cache-control": "no-store", [REQUEST_ID_HEADER]: id } },
      );
    }
  };
}
