import { subjectFile, type FileParams } from "@/app/_server/downloads";
import type { RouteProps } from "@/app/_server/request";
import { route } from "@/app/_server/route";

export const GET = route(
  async (request: Request, { params }: RouteProps<FileParams>): Promise<Response> => {
    return subjectFile("team", request, await params);
  },
);
