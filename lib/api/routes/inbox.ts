import { z } from "zod";
import { pageFields, pageOf, pageQuery } from "@/lib/api/paging";
import { idField, optional, requiredText } from "@/lib/core/fields";
import { listDecided, listInbox, previewInboxAction, takeInboxAction } from "@/lib/review/inbox";
import { INBOX_KINDS } from "@/lib/review/inbox-item";
import { route, type Route } from "../route";
import { score, shape, time } from "../shapes";

const item = shape("InboxItem", {
  id: z.string(),
  kind: z.enum(INBOX_KINDS),
  participantId: z.int().nullable(),
  eventId: z.int().optional(),
  entrantId: z.int().optional(),
  summary: z.string(),
  actions: z
    .array(z.string())
    .describe("The safest first. A flag has none: it goes when its cause does"),
  since: time.nullable(),
});

const effect = shape("Effect", {
  month: z.string(),
  change: score,
  teams: z.array(
    z.object({
      name: z.string(),
      rankBefore: z.int(),
      rankAfter: z.int(),
      before: z.int(),
      after: z.int(),
    }),
  ),
});

const params = { id: z.string(), action: z.string() };

export const inboxRoutes: Route[] = [
  route({
    method: "GET",
    path: "/inbox",
    summary: "All that is open, notices and flags included",
    access: "admin",
    query: {
      state: z
        .enum(["open", "decided"])
        .default("open")
        .describe("“decided” lists the newest decisions, whose action is “undo”"),
      ...pageQuery,
    },
    reply: shape("Inbox", { ...pageFields, items: z.array(item) }),
    handle: async ({ app, query }) =>
      pageOf("items", await (query.state === "open" ? listInbox(app) : listDecided(app.db)), query),
  }),
  route({
    method: "GET",
    path: "/inbox/{id}/{action}",
    summary: "What that action would do to the standings. It changes nothing",
    access: "admin",
    params,
    reply: shape("Preview", {
      effects: z.array(effect).describe("One for each month that would change"),
      entrant: shape("EntrantEffect", {
        pointsBefore: z.int(),
        pointsAfter: z.int(),
        rankBefore: z.int(),
        rankAfter: z.int(),
      }).optional(),
    }),
    handle: ({ app, params: { id, action } }) => previewInboxAction(app, id, action),
  }),
  route({
    method: "POST",
    path: "/inbox/{id}/{action}",
    summary: "Take one of an item's actions",
    access: "admin",
    params,
    body: z
      .object({
        reason: optional(requiredText("It", 300)).optional(),
        teamId: idField("It must be a team's id.")
          .optional()
          .describe("To approve for another team"),
        categoryKey: requiredText("It", 40).optional().describe("To approve for another category"),
      })
      .prefault({}),
    reply: shape("Done", { summary: z.string() }),
    handle: async ({ app, actor, params: { id, action }, body }) => ({
      summary: await takeInboxAction(app, actor, id, action, body),
    }),
  }),
];
