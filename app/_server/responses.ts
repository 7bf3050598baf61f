/** Anyone may fetch it from anywhere, and must ask again unless proxy.ts says otherwise. */
export const PUBLIC_FILE = { "cache-control": "no-cache", "access-control-allow-origin": "*" };

export const PRIVATE_FILE = { "cache-control": "private, no-store" };

/** sharp draws on another thread, so pages go on meanwhile. Without it Next.js uses its own. */
export const PUBLIC_IMAGE = { headers: PUBLIC_FILE, renderer: "sharp" } as const;

export function missing(explanation: string): Response {
  return new Response(explanation, { status: 404 });
}

export function csvResponse(
  fileName: string,
  csv: string,
  audience: object = PUBLIC_FILE,
): Response {
  return new Response(csv, {
    headers: {
      ...audience,
      "content-type": "text/csv; charset=utf-8",
      "content-disposition": `attachment; filename="${fileName}"`,
    },
  });
}
