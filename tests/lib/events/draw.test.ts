import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { findDrawList, listDraws } from "@/lib/events/draws/list";
import { checkCommand } from "@/lib/events/draws/method";
import { annulDraw, publishDraw } from "@/lib/events/draws/publish";
import { deleteEvent } from "@/lib/events/planning/delete";
import { HOUR, PlayedEvent } from "@/tests/support/events";
import { ADMIN } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

const sha256 = (content) => createHash("sha256").update(content).digest("hex");
const PRIZES = { prizes0: 2, prizes1: 3 };

/** Twelve have reached Gold and eight only qualified. One more fell short, and one is disqualified. */
async function finish() {
  const league = await newLeague();
  const { app } = league;
  const event = await PlayedEvent.create(league, {
    endsAt: "2031-03-11T02:00:00Z",
    minPoints: 100,
    tiers: "Gold: 900",
  });
  const gains = Object.fromEntries(
    Array.from({ length: 20 }, (_, index) => [`n\n${index}`, 100 * (index + 1)]),
  );
  event.donors("Short", "Cheat");
  await event.fileAt("11T00:10:00");
  await event.nextFile({ ...gains, Short: 99, Cheat: 5000 });
  await event.rule("Cheat", "disqualification");
  const publish = (prizes = PRIZES) => publishDraw(app, ADMIN, event.id, prizes);
  await expect(publish()).rejects.toThrow("once the result is final");
  await event.nextFile();
  await event.nextFile();
  return { league, app, event, gains, publish, draws: () => listDraws(app.db, event.id) };
}

test("the first file made after the list is the seed, and the published commands give the winners", async () => {
  const { league, app, event, gains, publish, draws } = await finish();
  // The organiser could have seen this one.
  event.file.publish(new Date(league.now.getTime() - 1000));
  await publish();
  await league.tickAt(league.now.getTime() + 30 * 60_000);
  expect(await draws()).toMatchObject([{ seed: null, pools: [{ winners: [] }, { winners: [] }] }]);
  const file = await event.nextFile({ Short: 1 });
  await event.nextFile({ Short: 1 });

  const [{ seed, listDigest, pools }] = await draws();
  const list = await findDrawList(app.db, event.id, 1);
  expect([seed, listDigest]).toEqual([sha256(file), sha256(list)]);
  const holders = list.match(/(?<=^\d+\t).*/gm).map((name) => JSON.parse(name));
  expect(holders.map((name) => gains[name] >= 900)).toEqual([
    ...Array(12).fill(true),
    ...Array(8).fill(false),
  ]);
  expect(holders.toSorted()).toEqual(Object.keys(gains).sort());
  const printed = execFileSync("sh", ["-c", checkCommand(pools, seed, listDigest)], {
    encoding: "utf8",
  });
  const winners = printed.match(/\d+$/gm).map((ticket) => holders[ticket - 1]);
  expect(winners).toHaveLength(5);
  expect(pools.flatMap((pool) => pool.winners.map(({ name }) => name))).toEqual(winners);

  await event.rule(winners[1], "disqualification");
  expect((await draws())[0].pools[0].winners).toMatchObject(
    winners.slice(0, 3).map((name, place) => ({ name, isDisqualified: place === 1 })),
  );
});

test("a draw cannot be quietly repeated, stopped or deleted", async () => {
  const { league, app, event, publish, draws } = await finish();
  const annul = (reason) => annulDraw(app, ADMIN, event.id, { reason });
  await expect(publish({ prizes0: 9, prizes1: 1 })).rejects.toThrow("Below Gold");
  await expect(publish({ prizes0: 0, prizes1: 0 })).rejects.toThrow("at least one prize");
  const racers = await Promise.allSettled([publish(), publish()]);
  expect(racers.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  await expect(annul("Too early")).rejects.toThrow("only once it has been drawn");
  await event.nextFile();
  const [first] = await draws();
  await expect(publish()).rejects.toThrow("first annul");
  await expect(annul(" ")).rejects.toThrow("reason is required");
  await annul("A prize was missing");
  await expect(deleteEvent(app, ADMIN, event.id)).rejects.toThrow("stays");

  await publish();
  event.file.fault = { status: 503 };
  await league.tickAt(league.now.getTime() + 2 * HOUR);
  expect(await event.inbox()).toEqual([]);
  await league.tickAt(league.now.getTime() + 2 * HOUR);
  expect(await event.inbox()).toMatchObject([
    { kind: "source", summary: expect.stringContaining("prize draw has waited") },
  ]);
  event.file.fault = undefined;
  await event.nextFile({ Short: 1 });
  expect(await event.inbox()).toEqual([]);
  expect(await draws()).toMatchObject([
    { number: 2, isSeedLate: true, annulledAt: null },
    { number: 1, isSeedLate: false, pools: first.pools, annulledBecause: "A prize was missing" },
  ]);
});
