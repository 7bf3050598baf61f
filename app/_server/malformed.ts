import { parseAndValidateFlightRouterState } from "next/dist/server/app-render/parse-and-validate-flight-router-state";
import { Refusal } from "@/lib/core/refusal";
import { faultInFormPost } from "@/lib/site/web/form-post";
import { faultInAddress } from "@/lib/site/web/request-head";

/** Next.js serves its own error pages at these addresses, status and all. */
const ERROR_PAGES = /^\/(500|_error|_global-error)(\.\w+)?\/?$/;
const READS_ITS_OWN_BODY = /^\/((folding|api\/v1)(\/|$)|api\/(rigs\/snapshot|inngest)$)/;

function faultInRouterState(headers: Headers): Refusal | undefined {
  // Other values ask for a kind of render that this site does not have.
  if ((headers.get("next-router-prefetch") ?? "1") !== "1")
    return new Refusal("INVALID", "The Next-Router-Prefetch header can only be 1.");
  try {
    parseAndValidateFlightRouterState(headers.get("next-router-state-tree") ?? undefined);
    return undefined;
  } catch {
    return new Refusal("INVALID", "The Next-Router-State-Tree header cannot be read.");
  }
}

/** What is wrong with a request that Next.js would answer with 500. */
export async function faultInRequest(
  request: Request,
  pathname: string,
  host: string,
): Promise<Refusal | undefined> {
  const fault = faultInAddress(pathname) ?? faultInRouterState(request.headers);
  if (fault) return fault;
  if (ERROR_PAGES.test(decodeURIComponent(pathname)))
    return new Refusal("NOT_FOUND", "There is no such page.");
  if (request.method !== "POST" || READS_ITS_OWN_BODY.test(pathname)) return undefined;
  return faultInFormPost(request, host);
}
