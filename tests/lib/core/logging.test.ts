import { sql } from "drizzle-orm";
import { expect, test } from "vitest";
import { logFailedRequest } from "@/lib/core/logging/failed-request";
import { failureOf, newLeague } from "../../support/vitest";

test("a logged error has its stack, and none of its query's parameters", async () => {
  const { app, logs } = await newLeague();
  const value = 'Planted "value"\n    at Planted (frame.js:1:1)';
  const err = await failureOf(app.db.execute(sql`select ${value}::text::integer`));
  expect(err.message).toContain("Planted");

  app.log.stats.warn({ err }, "It failed");
  expect(logs.at(-1)).not.toContain("Planted");
  expect(JSON.parse(logs.at(-1))).toMatchObject({
    err: 'invalid input syntax for type integer: "…"',
    stack: expect.arrayContaining([expect.stringMatching(/^at .+:\d+:\d+/)]),
  });
});

test("a failed request is logged by its path alone, whatever was thrown", async () => {
  const { app, logs } = await newLeague();
  const request = new Request("http://localhost/setup?token=Planted", { method: "POST" });
  const requestId = logFailedRequest(app.log, request, "Not an Error");
  expect(logs.at(-1)).not.toContain("Planted");
  expect(JSON.parse(logs.at(-1))).toMatchObject({
    level: "error",
    requestId,
    method: "POST",
    path: "/setup",
    err: "Not an Error",
  });
});
