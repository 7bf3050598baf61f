import { z } from "zod";
import { JOB_KINDS } from "@/lib/platform/jobs/types";
import { finishDueJobs } from "@/lib/site/scheduler/direct";
import { route, type Route } from "../route";
import { shape } from "../shapes";

const job = shape("Job", {
  kind: z.enum(JOB_KINDS),
  key: z.string(),
  status: z.enum(["done", "partial", "failed"]),
  summary: z.string(),
});

export const jobRoutes: Route[] = [
  route({
    method: "POST",
    path: "/jobs/run",
    summary: "Run all that is due, and wait also for what is under way",
    access: "admin",
    reply: shape("JobsRun", { jobs: z.array(job).describe("Those that this call ran") }),
    handle: async ({ app, actor }) => ({ jobs: await finishDueJobs(app, actor) }),
  }),
];
