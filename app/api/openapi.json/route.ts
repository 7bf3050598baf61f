import { PUBLIC_FILE } from "@/app/_server/responses";
import { openApiDocument } from "@/lib/legacy/api/openapi";

export function GET(): Response {
  return Response.json(openApiDocument(), { headers: PUBLIC_FILE });
}
