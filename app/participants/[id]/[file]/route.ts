import { subjectFile, type FileParams } from "@/app/_server/downloads";
import type { RouteProps } from "@/app/_server/request";

export async function GET(request: Request, { params }: RouteProps<FileParams>): Promise<Response> {
  return subjectFile("participant", request, await params);
}
