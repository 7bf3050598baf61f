import { expect, test } from "vitest";
import { updateParticipant } from "@/lib/league/participants/edit";
import { retireParticipant } from "@/lib/league/participants/retire";
import { sumScores } from "@/lib/scoring/score";
import { loadComparison } from "@/lib/standings/history/compare";
import { explainScore } from "@/lib/standings/history/explain";
import { loadHistory } from "@/lib/standings/history/history";
import { last24Hours, parsePeriod, periodAround } from "@/lib/standings/history/period";
import { lastDayOf, loadFeatured } from "@/lib/standings/scoreboard/scoreboard";
import { loadStatus } from "@/lib/standings/status";
import { ADMIN } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

test("hours sum to days, days to months and months to the leaderboard, across a move, a retirement and adjustments", async () => {
  const league = await newLeague({ now: "2031-03-28T09:00:00Z" });
  const { app } = league;
  const ann = await league.join({ multiplier: 1.37 });
  const bo = await league.join({ multiplier: 9.99, team: ann.team, categoryKey: "NVIDIA_GPU" });
  const cy = await league.join({ multiplier: 2.5 });
  const events = {
    5: () => updateParticipant(app, ADMIN, bo.id, { teamId: cy.team.id }),
    8: () => league.adjust(ann, { points: -1234, units: 1 }),
    10: async () =>
      updateParticipant(app, ADMIN, ann.id, {
        hardwareId: (await league.hardware({ multiplier: 3.33 })).id,
      }),
    12: () => retireParticipant(app, ADMIN, cy.id),
    28: () => league.adjust(cy, { month: "2031-03", points: 50 }),
    30: () => league.adjust(bo, { points: -99_999_999 }),
  };
  for (let step = 0; step < 34; step += 1) {
    for (const person of [ann, bo, cy]) league.earn(person, 1001 + 37 * step);
    await league.tickAt(league.now.getTime() + 317 * 60_000);
    await events[step]?.();
  }

  const { calendar } = await loadStatus(app);
  const subjects = [
    ...[ann, cy].map(({ team }) => ({ kind: "team", id: team.id })),
    ...[ann, bo, cy].map(({ id }) => ({ kind: "participant", id })),
  ];
  for (const subject of subjects) {
    const year = await loadHistory(app, subject, parsePeriod("year", "2031"));
    for (const { start, score } of year.buckets.slice(2, 4)) {
      const period = periodAround("month", start);
      const { buckets: days, floor } = await loadHistory(app, subject, period);
      for (const day of days.filter(({ state }) => state !== "idle")) {
        const { buckets: hours } = await loadHistory(app, subject, periodAround("day", day.start));
        expect(sumScores(hours.map((hour) => hour.score))).toEqual(day.score);
      }
      expect(sumScores([...days.map((day) => day.score), floor])).toEqual(score);

      const everyone = (await league.standings(period.key)).teams.flatMap((team) => [
        ...team.members,
        ...team.retired,
      ]);
      const own = everyone.filter(
        (member) => (subject.kind === "team" ? member.teamId : member.participantId) === subject.id,
      );
      expect(sumScores(own.map((member) => member.score))).toEqual(score);
      for (const { lines, membershipId } of subject.kind === "team"
        ? []
        : await explainScore(app.db, subject.id, calendar(period.key))) {
        expect(sumScores(lines.map((line) => line.score))).toEqual(
          sumScores(
            own
              .filter((member) => member.membershipId === membershipId)
              .map((member) => member.score),
          ),
        );
      }
    }
    expect(year.total.points).toBeGreaterThan(0);
  }
  const { chosen } = await loadComparison(app, "2031-03", subjects, "multiplied");
  expect(chosen.map(({ values }) => values.at(-1))).toEqual(
    chosen.map(({ score }) => score.multiplied),
  );
});

test("a missing reading differs from a zero and from the future", async () => {
  const league = await newLeague();
  const ann = await league.join();
  await league.tickAt("2031-03-10T14:55:00Z");
  const { buckets } = await loadHistory(
    league.app,
    { kind: "participant", id: ann.id },
    parsePeriod("day", "2031-03-10"),
  );
  expect(buckets.slice(11, 16).map(({ state }) => state)).toEqual([
    "idle",
    "read",
    "missing",
    "read",
    "idle",
  ]);
});

test("the last 24 hours hold a whole day's polls at any minute, as the boards' do", async () => {
  const league = await newLeague({ now: "2031-03-10T09:00:00Z" });
  const ann = await league.join({ multiplier: 1 });
  for (let hour = 0; hour < 26; hour += 1) {
    league.earn(ann, 1000);
    await league.tickAt(Date.parse("2031-03-10T09:55:00Z") + hour * 3_600_000);
  }
  for (const time of ["10:56", "11:00", "11:30", "11:54"]) {
    league.setTime(Date.parse(`2031-03-11T${time}:00Z`));
    const subject = { kind: "participant", id: ann.id };
    const { total } = await loadHistory(league.app, subject, last24Hours(league.now));
    const { board } = await loadFeatured(league.app);
    expect([total.multiplied, lastDayOf(board.members[0])], time).toEqual([24_000, 24_000]);
  }
});
