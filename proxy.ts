// Next.js runs this before every route, on our server and on Vercel alike.
import { NextResponse } from "next/server";
import { faultInRequest } from "@/app/_server/malformed";
import { noticeFor } from "@/lib/api/notice";
import { CANONICAL_HEADER, canonicalAddress } from "@/lib/site/web/canonical";
import { publicResponse, SHARED_CACHING } from "@/lib/site/web/public-responses";
import { reachedAt } from "@/lib/site/web/request-head";

export const config = {
  matcher: [
    "/((?!folding/|api/v1/|api/rigs/snapshot$|_next/static/).*)",
    // Next.js would hold a whole body of unannounced length; these routes count it as it arrives.
    { source: "/(api|folding)/(.*)", missing: [{ type: "header", key: "transfer-encoding" }] },
    "/(.*%.*)",
  ],
};

export async function proxy(request: Request): Promise<Response> {
  const { origin, pathname, search } = new URL(request.url);
  const { scheme, host } = reachedAt(request.headers);
  const fault = await faultInRequest(request, pathname, host);
  if (fault) {
    const { body, ...init } = noticeFor(pathname, fault.code, fault.message);
    return new Response(body, init);
  }

  // Auth.js builds an address from these two as they stand.
  const headers = new Headers(request.headers);
  headers.set("x-forwarded-proto", scheme);
  headers.set("x-forwarded-host", host);
  // The layout names the page's address, and has no other way to learn it.
  headers.set(CANONICAL_HEADER, canonicalAddress(pathname + search) ?? "");
  const wanted = publicResponse(request.method, pathname + search, headers.get("rsc"));
  if (!wanted) return NextResponse.next({ request: { headers } });

  // A CDN keeps a copy for each address, so it is sent to the one that it has.
  if (wanted.hasIdleParameters && wanted.kind !== "data" && !wanted.isNavigation)
    return NextResponse.redirect(origin + wanted.address);
  headers.delete("cookie");
  headers.delete("authorization");
  // Next.js would answer it with an empty 200, which a CDN would keep.
  headers.delete("x-middleware-prefetch");
  // A CDN cannot tell a failed navigation, which has status 200, nor a page that links to a host
  // of the caller's choosing.
  const mayBeShared =
    wanted.kind !== "page" || (!wanted.isNavigation && host === headers.get("host"));
  return NextResponse.next({ request: { headers }, headers: mayBeShared ? SHARED_CACHING : {} });
}
