import fc from "fast-check";
import { expect, test } from "vitest";
import { updateParticipant } from "@/lib/league/participants/edit";
import { answerQuestion, previewAnswer } from "@/lib/review/questions/decide";
import { previewUndo } from "@/lib/review/transfers/plan";
import { undoTransfer } from "@/lib/review/transfers/undo";
import { monthOf } from "@/lib/scoring/calendar";
import { runDueJobs } from "@/lib/site/scheduler/direct";
import { sheetOfRecord } from "@/lib/standings/results/results";
import { rankSheet } from "@/lib/standings/standings";
import { during, utc } from "@/tests/support/folding";
import { ADMIN, League } from "@/tests/support/league";

const KINDS =
  "earn earn earn earn poll poll wait inflate zero outage decide decide undo move move-back".split(
    " ",
  );
const script = fc.array(
  fc.record({
    kind: fc.constantFrom(...KINDS),
    who: fc.nat(1),
    amount: fc.integer({ min: 1, max: 90_000 }),
  }),
  { minLength: 20, maxLength: 35 },
);

/**
 * The model knows the team and month in which each point was earned, and what the organiser made
 * of each jump. Every boundary gets its reading, so nothing may be estimated.
 */
async function play(steps) {
  const league = await League.create({
    now: utc("2031-03-31T06:00"),
    env: { ENABLE_LARS_HARDWARE_UPDATE: "false" },
  });
  const { app, upstream } = league;
  const people = [await league.join(), await league.join()].map((person) => ({
    ...person,
    stays: [{ team: person.team.name }],
  }));
  const [gains, decided] = [[], []];
  const earn = (person, points, more) => {
    league.earn(person, points);
    const isBetweenMonths = during(league.now.getTime(), "2031-04-01", "2031-04-03");
    gains.push({
      points,
      stay: person.stays.at(-1),
      month: isBetweenMonths ? null : monthOf(league.now),
      ...more,
    });
  };
  const pollUnder = async (fault) => {
    upstream.fault = () => fault;
    await league.poll();
    upstream.fault = () => undefined;
  };
  const scores = async () => {
    const months = await Promise.all(
      ["2031-03", "2031-04"].map(async (month) => [
        month,
        rankSheet(await sheetOfRecord(app.db, month)).teams,
      ]),
    );
    return Object.fromEntries(
      months.flatMap(([month, teams]) =>
        teams
          .filter(({ score }) => score.multiplied)
          .map(({ name, score }) => [`${month} ${name}`, score.multiplied]),
      ),
    );
  };
  /** The preview must foretell exactly what happens. */
  async function answer(id, choice) {
    await runDueJobs(app);
    const foretold = await scores();
    for (const { month, teams } of await previewAnswer(app, id, choice))
      for (const { name, after } of teams) foretold[`${month} ${name}`] = after;
    await answerQuestion(app, ADMIN, id, choice);
    expect(await scores()).toEqual(
      Object.fromEntries(Object.entries(foretold).filter(([, points]) => points)),
    );
  }
  async function decideNext(amount) {
    const [hold] = await league.questions("hold");
    if (!hold) return false;
    const choice = amount % 2 ? "accept" : "discard";
    gains.find(({ points }) => points === hold.amount).discarded = choice === "discard";
    await answer(hold.id, choice);
    return decided.push(hold.id);
  }

  for (const { kind, who, amount } of steps) {
    const person = people[who];
    const to =
      league.now.getTime() +
      (kind === "wait" ? 30 * 60 + (amount % 600) : 20 + (amount % 200)) * 60_000;
    for (const boundary of [utc("2031-04-01"), utc("2031-04-03")])
      if (boundary > league.now && boundary <= to + 180_000) await league.tickAt(boundary);
    league.setTime(
      Math.max(
        to,
        league.now.getTime() + (league.now.getTime() % 86_400_000 === 0 ? 20 * 60_000 : 0),
      ),
    );
    await {
      earn: () => earn(person, amount),
      poll: () => league.poll(),
      wait: () => league.poll(),
      async inflate() {
        await league.poll();
        earn(person, 500_000_000 + gains.length);
        await league.poll();
      },
      zero: () => pollUnder({ totals: { points: 0, units: 0 } }),
      outage: () => pollUnder({ status: 403 }),
      decide: () => decideNext(amount),
      undo: () =>
        decided.length > 0 && answer(decided.splice(amount % decided.length, 1)[0], "undo"),
      async move() {
        const team = await league.team();
        await updateParticipant(app, ADMIN, person.id, { teamId: team.id });
        person.stays.push({ team: team.name });
      },
      async "move-back"() {
        const preview = await previewUndo(app, person.id);
        if (!preview) return;
        await undoTransfer(app, ADMIN, preview.transfer.id);
        const undone = person.stays.pop();
        for (const gain of gains) if (gain.stay === undone) gain.stay = person.stays.at(-1);
      },
    }[kind]();
  }
  await league.poll();
  for (let turn = 0; await decideNext(turn);) turn += 1;
  // A jump of one WU after a pause looks like no backlog, but with a second WU it may.
  for (const { id } of await league.questions("backlog")) await answer(id, "count-late");
  await runDueJobs(app);

  const truth = {};
  for (const { month, stay, points, discarded } of gains)
    if (month && !discarded)
      truth[`${month} ${stay.team}`] = (truth[`${month} ${stay.team}`] ?? 0) + points;
  const actual = await scores();
  // Closing compares the ledger with one replay from scratch, by stint and month.
  await league.close();
  expect(actual).toEqual(truth);
}

test(
  "across a month's end, whatever is held, decided, moved and undone, each team gets what was earned for it in each month",
  { timeout: 300_000 },
  async () => {
    await fc.assert(fc.asyncProperty(script, play), {
      seed: 2031,
      numRuns: Number(process.env.PROPERTY_RUNS ?? 20),
      endOnFailure: true,
    });
  },
);
