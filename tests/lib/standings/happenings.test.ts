import { parseAtomFeed } from "feedsmith";
import fc from "fast-check";
import { expect, test } from "vitest";
import { updateParticipant } from "@/lib/league/participants/edit";
import { retireParticipant } from "@/lib/league/participants/retire";
import { lastTransfer } from "@/lib/league/participants/transfers";
import { isRefusal } from "@/lib/core/refusal";
import { answerQuestion } from "@/lib/review/questions/decide";
import { resetStandings } from "@/lib/review/reset";
import { undoTransfer } from "@/lib/review/transfers/undo";
import { monthOf, shiftMonth } from "@/lib/scoring/calendar";
import { runDueJobs } from "@/lib/site/scheduler/direct";
import { atomFeed } from "@/lib/standings/happenings/atom";
import { listHappenings } from "@/lib/standings/happenings/list";
import { refreshHappenings } from "@/lib/standings/happenings/refresh";
import { textOf } from "@/lib/standings/happenings/wording";
import { apiClient } from "@/tests/support/api";
import { ADMIN } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

const QUIET = { ENABLE_LARS_HARDWARE_UPDATE: "false" };

async function news({ app }, kinds, filter = {}) {
  const items = await listHappenings(app.db, { limit: 100, ...filter });
  return items
    .filter(({ kind }) => kinds.split(" ").includes(kind))
    .map((item) => `${item.at.getUTCDate()}: ${textOf(item)}`)
    .reverse();
}

async function catchUp({ app }) {
  while (await refreshHappenings(app));
}

/** The list as it is kept, and as a site that has just been upgraded derives it. */
async function keptAndFresh(league) {
  const read = async () => {
    await catchUp(league);
    return league.rows(`select to_jsonb(h) - 'withdrawals' - 'revised_at' as item
      from happenings h where state <> 'withdrawn' order by key`);
  };
  const kept = await read();
  await league.rows(`with a as (delete from happenings), b as (delete from happening_months)
    delete from settings where key = 'happenings'`);
  return [kept, await read()];
}

test("a correction takes false records away at once, and brings out those that they hid", async () => {
  const league = await newLeague({ now: "2031-03-10T00:00:00Z", env: QUIET });
  const { app } = league;
  const ann = await league.join({ name: "Ann", team: await league.team("Red") });
  const bo = await league.join({ name: "Bo", team: await league.team("Blue") });
  // On the 17th, 3,000,000 of Bo's points are another card's.
  for (const [index, points] of [50, 50, 50, 50, 50, 50, 50, 3050, 70, 50].entries()) {
    league.earn(ann, 90_000);
    league.earn(bo, points * 1000);
    await league.tickAt(`2031-03-${10 + index}T23:55:00Z`);
  }
  const RECORDS = "lead best milestone";
  const falseRecords = await news(league, RECORDS);
  expect(falseRecords.toSorted()).toEqual([
    "17: Blue takes the lead from Red.",
    "17: Bo has a new best day: 3,050,000 raw points.",
    "17: Bo reaches 2 million raw points in the league.",
    "17: Bo takes the lead in Wildcard from Ann.",
  ]);

  await league.adjust(bo, { mode: "subtract", points: 3_000_000, reason: "Two cards" });
  expect(await news(league, RECORDS)).toEqual([]);
  await runDueJobs(app);
  expect(await news(league, `${RECORDS} streak correction`, { participantId: bo.id })).toEqual([
    "16: Bo has scored on 7 days in a row.",
    "18: Bo has a new best day: 70,000 raw points.",
    "19: Bo gets a correction of −3,000,000 multiplied points for March 2031: “Two cards”",
  ]);
  await league.adjust(bo, { points: 3_000_000 });
  await runDueJobs(app);
  expect(await news(league, RECORDS)).toEqual(falseRecords);

  // Three days that we did not read are no best day, and a held gain counts only while accepted.
  league.earn(ann, 270_000);
  await league.tickAt("2031-03-22T23:55:00Z");
  league.earn(ann, 900_000_000);
  for (const day of [23, 24]) await league.tickAt(`2031-03-${day}T23:55:00Z`);
  const ofAnn = () => news(league, "best milestone", { participantId: ann.id });
  const honest = ["22: Ann reaches 1 million raw points in the league."];
  expect(await ofAnn()).toEqual(honest);
  const hold = await league.decide("hold", "accept");
  await runDueJobs(app);
  expect(await ofAnn()).toContain("23: Ann reaches 500 million raw points in the league.");
  league.advance(1);
  await answerQuestion(app, ADMIN, hold, "undo");
  expect((await ofAnn()).filter((text) => text.startsWith("23"))).toEqual([]);
  await league.decide("hold", "discard");
  await runDueJobs(app);
  expect(await ofAnn()).toEqual(honest);

  await updateParticipant(app, ADMIN, ann.id, { teamId: (await league.team("New")).id });
  await runDueJobs(app);
  expect(await news(league, "move")).toEqual(["24: Ann moves from Red to New."]);
  await undoTransfer(app, ADMIN, (await lastTransfer(app.db, ann.id, league.now)).id);
  await runDueJobs(app);
  expect(await news(league, "move")).toEqual([]);

  // The clock leaps past the month's end, and is set right.
  league.upstream.clock = () => null;
  for (const minute of [10, 16]) await league.tickAt(`2031-04-20T13:${minute}:00Z`);
  expect(await news(league, "result")).toContain("1: Blue wins March 2031.");
  await league.tickAt("2031-03-25T00:20:00Z");
  expect([await news(league, "result"), await ofAnn()]).toEqual([[], honest]);

  await resetStandings(app, ADMIN);
  expect(await news(league, `${RECORDS} streak`)).toEqual([]);
  await runDueJobs(app);
  expect(await news(league, `${RECORDS} streak reset`)).toEqual([
    "25: The standings of March 2031 start again from zero.",
  ]);
});

test("many joins are one item, and names are today's, public, and only text", async () => {
  const league = await newLeague({ env: QUIET });
  const { db } = league.app;
  const hardware = await league.hardware();
  const NAME = "<b>]]> & ]]>\uFFFF";
  const ann = await league.join({ hardware, team: await league.team(NAME) });
  for (let more = 0; more < 4; more += 1) await league.join({ hardware });
  await league.rows(
    `update participants set display_name = 'ann@example.org' where id = ${ann.id}`,
  );
  await retireParticipant(league.app, ADMIN, ann.id);
  await runDueJobs(league.app);

  const api = apiClient(league.app);
  expect(await api.get("/feed")).toMatchObject({
    total: 1,
    items: [{ text: "5 people join the league." }],
  });
  expect(await api.get(`/feed?team=${ann.team.id}`)).toMatchObject({
    items: [{ text: `ann joins ${NAME}.`, participant: { name: "ann" } }],
  });
  expect((await api.call("GET", "/feed?participant=99")).status).toBe(404);

  const head = { siteId: "x", siteTitle: NAME, title: NAME, origin: "https://a.test", query: "" };
  const xml = atomFeed(head, await listHappenings(db, { participantId: ann.id, limit: 5 }));
  expect(xml).not.toContain("\uFFFF");
  expect(parseAtomFeed(xml).entries).toMatchObject([
    { id: "urn:folding-league:x:join:1", title: { value: "ann joins <b>]]> & ]]>." } },
  ]);
});

const step = fc.record({
  hours: fc.constantFrom(0, 1, 1, 5, 13, 24, 24, 24),
  gains: fc.array(fc.nat(9), { minLength: 4, maxLength: 4 }),
  who: fc.nat(3),
  amount: fc.integer({ min: -15, max: 8 }),
  event: fc.constantFrom(
    ..."none none adjust adjust adjustPast jump fall decide decide undo move category undoMove undoMove retire reset".split(
      " ",
    ),
  ),
});
const histories = fc.sample(fc.array(step, { minLength: 36, maxLength: 36 }), {
  seed: 15,
  numRuns: Number(process.env.PROPERTY_RUNS ?? 2),
  unbiased: true,
});

test.each(histories.map((steps, index) => [index, steps]))(
  "the list that is kept up equals one derived from scratch, in history %i",
  async (_, steps) => {
    const league = await newLeague({ now: "2031-03-22T23:55:00Z", env: QUIET });
    const { app } = league;
    const [people, teams, decided] = [[], [], []];
    for (const multiplier of [1, 1.1, 1.25, 1]) people.push(await league.join({ multiplier }));
    teams.push(...people.map(({ team }) => team), await league.team());
    const events = {
      none() {},
      adjust: (person, amount) => league.adjust(person, { points: amount * 100_000 }),
      adjustPast: (person, amount) =>
        league.adjust(person, {
          points: amount * 100_000,
          month: shiftMonth(monthOf(league.now), -1),
        }),
      jump: (person, amount) => league.earn(person, amount < -4 ? 90_000_000 : 3_000_000, 5),
      fall: (person) => league.earn(person, -3_000_000, 0),
      async decide(_person, amount) {
        const [question] = await league.questions();
        const choices = {
          hold: ["accept", "discard"],
          drop: ["reanchor", "take-back"],
          backlog: ["count-late"],
          surge: ["discard"],
        }[question?.kind];
        if (choices) decided.push(await league.decide(question.kind, choices.at(amount % 2)));
      },
      undo: () => decided.length > 0 && answerQuestion(app, ADMIN, decided.pop(), "undo"),
      move: ({ id }) => updateParticipant(app, ADMIN, id, { teamId: teams[4].id }),
      category: ({ id }) => updateParticipant(app, ADMIN, id, { categoryKey: "NVIDIA_GPU" }),
      async undoMove() {
        for (const { id, passkey } of people) {
          const transfer = await lastTransfer(app.db, id, league.now);
          if (transfer) return undoTransfer(app, ADMIN, transfer.id, { passkey });
        }
      },
      retire: ({ id }, amount) => amount > 0 && retireParticipant(app, ADMIN, id),
      reset: (_person, amount) => amount > 2 && resetStandings(app, ADMIN),
    };
    const kinds = new Set();
    for (const [index, { hours, gains, who, amount, event }] of steps.entries()) {
      people.forEach((person, place) => league.earn(person, gains[place] * 100_000));
      await league.tickAt(league.now.getTime() + hours * 3_600_000);
      await Promise.resolve(events[event](people[who], amount)).catch((error) => {
        if (!isRefusal(error)) throw error;
      });
      if (index % 6 !== 5) continue;
      await runDueJobs(app);
      const [kept, fresh] = await keptAndFresh(league);
      expect(kept, `after step ${index}`).toEqual(fresh);
      for (const { item } of fresh) kinds.add(item.kind);
    }
    expect([...kinds]).toEqual(expect.arrayContaining(["lead", "milestone"]));
  },
);
