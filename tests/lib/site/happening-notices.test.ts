import { expect, test } from "vitest";
import { updateDiscordSettings } from "@/lib/site/notifications/settings";
import { startReceiver } from "@/tests/support/http";
import { ADMIN } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

async function setUp(now, kind) {
  const league = await newLeague({ now, env: { ENABLE_LARS_HARDWARE_UPDATE: "false" } });
  const discord = await startReceiver();
  league.stops.push(discord.stop);
  await updateDiscordSettings(league.app, ADMIN, { publicWebhook: discord.url, [kind]: "on" });
  const bo = await league.join({ name: "Bo" });
  async function postsAt(time) {
    await league.tickAt(`2031-${time}:00Z`);
    return discord.received.splice(0).map(({ json }) => json.content);
  }
  return { league, bo, postsAt };
}

test("the channel's last word on a record is always the true one", async () => {
  const { league, bo, postsAt } = await setUp("2031-03-10T00:00:00Z", "highlights");
  for (let day = 10; day <= 17; day += 1) {
    league.earn(bo, day === 17 ? 400_000 : 100_000);
    await postsAt(`03-${day}T23:55`);
  }
  const best = (points) => `**Bo** has a new best day: ${points} raw points.`;
  const MILESTONE = "**Bo** reaches 1 million raw points in the league.";
  const about = (verdict, news) =>
    `Scores were corrected, and this news of 17 Mar 2031 ${verdict}: ${news}`;
  expect(await postsAt("03-18T00:00")).toEqual([`${best("400,000")}\n\n${MILESTONE}`]);

  await league.adjust(bo, { points: -20_000 });
  expect(await postsAt("03-18T00:01")).toEqual([about("now reads", best("380,000"))]);
  await league.adjust(bo, { points: 20_000 });
  expect(await postsAt("03-18T00:02")).toEqual([about("now reads", best("400,000"))]);
  expect(await postsAt("03-18T00:03")).toEqual([]);

  // What is left of the day would still be a best, but nobody knows that it was earned.
  await league.adjust(bo, { points: -250_000 });
  expect(await postsAt("03-18T00:04")).toEqual([
    `${about("no longer stands", best("400,000"))}\n\n${about("no longer stands", MILESTONE)}`,
  ]);
  league.earn(bo, 100_000);
  await postsAt("03-18T23:55");
  league.earn(bo, 100_000);
  await postsAt("03-19T23:55");
  expect(await postsAt("03-20T00:00")).toEqual([MILESTONE]);
});

test("a month in which nobody scored goes to nobody", async () => {
  const { postsAt } = await setUp("2031-03-31T23:00:00Z", "result");
  expect(await postsAt("04-01T00:00")).toEqual(["March 2031 has no winner, since nobody scored."]);
});
