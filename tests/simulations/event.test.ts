import { expect, test } from "vitest";
import { listRevisions } from "@/lib/events/results";
import { runDueJobs } from "@/lib/site/scheduler/direct";
import { differences, playFoldingMonth } from "@/tests/support/folding-month";
import { inngestFor } from "@/tests/support/inngest";
import { newLeague } from "@/tests/support/vitest";

test(
  "36 days with 5,000 entrants end on the truth, by the timer and through Inngest",
  { timeout: 600_000 },
  async () => {
    const env = { ENABLE_LARS_HARDWARE_UPDATE: "false" };
    // The two must be equal, so one of them is enough to verify.
    const [timed, durable] = [await newLeague({ env }), await newLeague({ env, verify: false })];
    const inngest = await inngestFor(durable);
    const plays = await Promise.all([
      playFoldingMonth(timed, { tick: () => runDueJobs(timed.app) }),
      playFoldingMonth(durable, { tick: () => inngest.cron() }),
    ]);

    for (const play of plays) {
      const { event, truth } = play;
      expect((await differences(play)).slice(0, 3)).toEqual([]);
      expect((await event.load()).summary.entrants).toBe(truth.length);
      expect(await event.inbox()).toEqual([]);
      expect(
        (await listRevisions(event.league.app.db, event.id)).map(({ notes }) => notes),
      ).toEqual([
        [
          expect.stringContaining("over the start"),
          expect.stringContaining("over the end"),
          expect.stringContaining("1 day could not be read"),
        ],
      ]);
    }
    const { truth } = plays[0];
    const onTheLine = truth.filter(({ activeDays }) => activeDays === 29);
    expect([
      truth.length > 4990,
      onTheLine.some(({ qualified }) => qualified),
      onTheLine.some(({ qualified }) => !qualified),
    ]).toEqual([true, true, true]);
    const ledger = "select md5(string_agg(e::text, '' order by e::text)) from event_entries e";
    expect(await durable.rows(ledger)).toEqual(await timed.rows(ledger));
    expect(Math.max(...inngest.traffic.map(({ length }) => length))).toBeLessThan(5000);
  },
);
