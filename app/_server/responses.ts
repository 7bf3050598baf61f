/** Anyone may fetch it from anywhere, and must ask again before reusing it. */
export const PUBLIC_FILE = { "cache-control": "no-cache", "access-control-allow-origin": "*" };

export function missing(explanation: string): Response {
  return new Response(explanation, { status: 404 });
}

export function csvResponse(fileName: string, csv: string): Response {
  return new Response(csv, {
    headers: {
      ...PUBLIC_FILE,
      "content-type": "text/csv; charset=utf-8",
      "content-disposition": `attachment; filename="${fileName}"`,
    },
  });
}
