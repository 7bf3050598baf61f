import assert from "node:assert/strict";
import { createHmac, randomUUID } from "node:crypto";
import canonicalize from "canonicalize";
import { vi } from "vitest";
import { startReceiver } from "./http";

export const SECRET = "ab".repeat(32);
const FUNCTION_FOR = {
  "league/work.requested": "dispatch",
  "league/poll.due": "poll",
  "league/rollover.due": "rollover",
  "league/chore.due": "chore",
};
const ATTEMPTS = 4;

export function sign(body) {
  const time = Math.floor(Date.now() / 1000);
  return `t=${time}&s=${createHmac("sha256", SECRET).update(`${body}${time}`).digest("hex")}`;
}

/** Plays Inngest's executor over its wire protocol, with signed requests. */
export class FakeInngest {
  /** Every event and step result that passed through. */
  traffic = [];
  deliveries = 1;
  seenEventIds = new Set();
  beforeStep = async () => {};
  /** Delayed events, which wait for `wake`. */
  sleeping = [];
  /** As Inngest bills them: one for each run and each step. */
  executions = 0;

  static async start() {
    const fake = new FakeInngest();
    fake.eventApi = await startReceiver(() => ({
      status: 200,
      body: { ids: [randomUUID()], status: 200 },
    }));
    fake.env = {
      INNGEST_SIGNING_KEY: `signkey-test-${SECRET}`,
      INNGEST_EVENT_KEY: "event-key",
      INNGEST_BASE_URL: fake.eventApi.url,
    };
    return fake;
  }

  /** `send` takes a Request to the endpoint at `url`. */
  connect(url, send) {
    Object.assign(this, { url, send });
  }

  signedHeaders(body) {
    return {
      host: new URL(this.url).host,
      "content-type": "application/json",
      "x-inngest-signature": sign(body),
    };
  }

  async call(functionId, stepId, run) {
    const body = canonicalize({
      version: 2,
      event: run.event,
      events: [run.event],
      steps: run.steps,
      ctx: {
        run_id: run.id,
        attempt: run.attempt,
        max_attempts: ATTEMPTS,
        stack: { stack: Object.keys(run.steps), current: Object.keys(run.steps).length },
      },
    });
    const headers = this.signedHeaders(body);
    const response = await this.send(
      new Request(`${this.url}?fnId=folding-league-${functionId}&stepId=${stepId}`, {
        method: "POST",
        headers,
        body,
      }),
    );
    const text = await response.text();
    this.traffic.push(body, text);
    return {
      status: response.status,
      reply: JSON.parse(text || "null"),
      final: response.headers.get("x-inngest-no-retry") === "true",
    };
  }

  /** The first delivery's answer is thrown away, as if it had been lost on its way back. */
  async deliver(functionId, stepId, run) {
    for (let extra = 1; extra < this.deliveries; extra += 1)
      await this.call(functionId, stepId, run);
    return this.call(functionId, stepId, run);
  }

  async runFunction(functionId, event) {
    const run = { id: randomUUID(), event, steps: {}, attempt: 0 };
    this.executions += 1;
    for (let stepId = "step"; ;) {
      await this.beforeStep(functionId, run);
      const { status, reply, final } = await this.deliver(functionId, stepId, run);
      if (status === 200) return reply;
      if (status !== 206) {
        assert.ok(
          !functionId.endsWith("failure") && functionId !== "dispatch",
          `${functionId} answered ${status}: ${JSON.stringify(reply)}`,
        );
        if (!final && ++run.attempt < ATTEMPTS) continue;
        const data = {
          function_id: `folding-league-${functionId}`,
          run_id: run.id,
          error: reply,
          event,
        };
        return this.runFunction(`${functionId}-failure`, { name: "inngest/function.failed", data });
      }
      const [{ op, id, data, error }] = reply;
      if (op === "RunComplete") return data;
      if (op !== "StepPlanned") this.executions += 1;
      stepId = op === "StepPlanned" ? id : "step";
      if (op === "StepError" && !final && ++run.attempt < ATTEMPTS) continue;
      if (op !== "StepPlanned")
        Object.assign(run, {
          attempt: 0,
          steps: { ...run.steps, [id]: error ? { error } : { data: data ?? null } },
        });
    }
  }

  /** Runs the functions for every event sent so far, and for those that they send. */
  async drain() {
    while (this.eventApi.received.length > 0) {
      const events = this.eventApi.received.splice(0).flatMap(({ json }) => json);
      for (const event of events) {
        if (event.id && this.seenEventIds.has(event.id)) continue;
        this.seenEventIds.add(event.id);
        if (event.data.at) this.sleeping.push(event);
        else await this.runFunction(FUNCTION_FOR[event.name], event);
      }
    }
  }

  /** Delivers the delayed events whose time has come. */
  async wake(now) {
    const due = this.sleeping.filter(({ data }) => new Date(data.at) <= now);
    this.sleeping = this.sleeping.filter((event) => !due.includes(event));
    for (const event of due) await this.runFunction("dispatch", event);
    await this.drain();
  }

  async cron() {
    await this.runFunction("dispatch", {
      name: "inngest/scheduled.timer",
      data: { cron: "TZ=UTC 55 * * * *" },
    });
    await this.drain();
  }
}

/** An Inngest that calls the league's endpoint in this process. `app` is the instance behind it. */
export async function inngestFor(league) {
  const inngest = await FakeInngest.start();
  league.stops.push(inngest.eventApi.stop);
  Object.assign(process.env, inngest.env);
  vi.resetModules();
  const { createInngestHandler } = await import("@/inngest/serve");
  const { announceWork } = await import("@/inngest/next-event");
  const app = league.newInstance(inngest.env);
  inngest.connect(
    "http://127.0.0.1/api/inngest",
    createInngestHandler(() => app),
  );
  return Object.assign(inngest, {
    app,
    /** What follows a form or a call of an API. */
    afterChange: () => announceWork(app).then(() => inngest.drain()),
  });
}
