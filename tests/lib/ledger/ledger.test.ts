import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { describeError } from "@/lib/core/logging/describe-error";
import { updateHardware } from "@/lib/league/hardware/edit";
import { updateParticipant } from "@/lib/league/participants/edit";
import { retireParticipant } from "@/lib/league/participants/retire";
import { previewAdjustment } from "@/lib/review/adjustments/adjust";
import { listFlags } from "@/lib/review/flags";
import { answerQuestion } from "@/lib/review/questions/decide";
import { resetStandings } from "@/lib/review/reset";
import { verifyLedger } from "@/lib/review/verify";
import { runDueJobs } from "@/lib/site/scheduler/direct";
import { saveSiteSettings } from "@/lib/site/settings/save";
import { ADMIN, League, LIFETIME } from "@/tests/support/league";
import { until } from "@/tests/support/server";
import { failureOf, newLeague } from "@/tests/support/vitest";

test("any interleaving of gains, dips, failures, repeats, changes, moves and deletions credits each point once", async () => {
  const kinds = [
    "gain",
    "gain",
    "gain",
    "poll",
    "tick",
    "twin polls",
    "dip",
    "outage",
    "hardware",
    "blind hardware",
    "move",
    "blind move",
    "passkey",
    "delete",
  ];
  const steps = fc.array(
    fc.record({
      kind: fc.constantFrom(...kinds),
      who: fc.nat(1),
      amount: fc.integer({ min: 1, max: 100_000 }),
    }),
    { minLength: 25, maxLength: 40 },
  );

  const property = fc.asyncProperty(steps, async (script) => {
    const league = await League.create();
    const { app, upstream } = league;
    const people = [
      await league.join({ multiplier: 1.37 }),
      await league.join({ multiplier: 12.05 }),
    ];
    const earned = { points: 0, units: 0 };
    const during = async (fault, work) => {
      upstream.fault = () => fault;
      await work();
      upstream.fault = () => undefined;
    };
    for (const { kind, who, amount } of script) {
      league.advance(amount % 90);
      const person = people[who];
      const edit = (patch) => updateParticipant(app, ADMIN, person.id, patch);
      const newCard = async () =>
        edit({ hardwareId: (await league.hardware({ multiplier: 1 + amount / 1000 })).id });
      const move = async () => edit({ teamId: (await league.team()).id });
      await {
        gain: () => (
          league.earn(person, amount, 2),
          Object.assign(earned, { points: earned.points + amount, units: earned.units + 2 })
        ),
        poll: () => league.poll(),
        tick: () => runDueJobs(app).then(() => runDueJobs(app)),
        "twin polls": () => Promise.all([league.poll(), league.poll()]),
        dip: () =>
          during({ totals: { points: amount % 2 && LIFETIME - amount, units: 0 } }, () =>
            league.poll(),
          ),
        outage: () => during("html", () => league.poll()),
        hardware: newCard,
        "blind hardware": () => during({ status: 503 }, newCard),
        move,
        "blind move": () => during({ status: 503 }, move),
        passkey: () => edit(Object.assign(people[who], league.donor())),
        delete: async () => {
          await retireParticipant(app, ADMIN, person.id);
          // The same name + passkey comes back, having earned points that belong to nobody.
          league.earn(person, 777);
          people[who] = await league.join({
            credentials: { foldingName: person.foldingName, passkey: person.passkey },
          });
        },
      }[kind]();
    }
    await league.poll();
    const { totals } = await league.standings();
    await league.close();
    expect(totals).toMatchObject(earned);
  });
  await fc.assert(property, {
    seed: 2031,
    numRuns: Number(process.env.PROPERTY_RUNS ?? 8),
    endOnFailure: true,
  });
});

describe("polling", () => {
  test("a scheduled poll sends one request for the idle and two for the scoring; a manual one always two", async () => {
    const league = await newLeague();
    const [ann] = [await league.join(), await league.join()];
    league.earn(ann, 10);
    league.upstream.requestCounts = { stats: 0, bonus: 0 };
    await league.tickAt("2031-03-10T12:55:00Z");
    await league.tickAt("2031-03-10T12:59:00Z");
    expect(league.upstream.requestCounts).toEqual({ stats: 2, bonus: 1 });
    await league.poll();
    expect(league.upstream.requestCounts).toEqual({ stats: 4, bonus: 3 });
  });

  test("one participant's failure stops nobody else, and is flagged until it ends", async () => {
    const league = await newLeague();
    const [ann, bo] = [await league.join(), await league.join()];
    league.upstream.fault = ({ foldingName }) =>
      foldingName === ann.foldingName ? "html" : undefined;
    league.earn(ann, 5);
    league.earn(bo, 7);
    expect(await league.poll()).toMatchObject({ status: "partial" });
    expect([(await league.score(ann)).points, (await league.score(bo)).points]).toEqual([0, 7]);
    expect(await listFlags(league.app.db, league.now)).toMatchObject([
      { kind: "failing", participant: { id: ann.id } },
    ]);
    league.upstream.fault = () => undefined;
    await league.poll();
    expect((await league.score(ann)).points).toBe(5);
    expect(await listFlags(league.app.db, league.now)).toEqual([]);
  });

  test("a reading fetched for an old passkey is not credited to the new one", async () => {
    const league = await newLeague();
    const ann = await league.join();
    const faults = [{ delayMs: 1000 }];
    league.upstream.fault = () => faults.shift();
    const slowPoll = league.poll();
    await until(() => faults.length === 0);
    const fresh = league.donor();
    league.upstream.set(fresh, { points: LIFETIME - 500, units: 1 });
    await updateParticipant(league.app, ADMIN, ann.id, fresh);
    await slowPoll;
    expect((await league.score(ann)).points).toBe(0);
  });

  test("the clock stepping back an hour loses and doubles nothing", async () => {
    const league = await newLeague();
    const ann = await league.join({ multiplier: 2 });
    league.earn(ann, 10);
    await league.tickAt("2031-03-10T13:56:00Z");
    league.earn(ann, 20);
    await league.tickAt("2031-03-10T12:56:00Z");
    await updateParticipant(league.app, ADMIN, ann.id, {
      hardwareId: (await league.hardware({ multiplier: 3 })).id,
    });
    await league.earnAndPoll(ann, 40);
    await league.tickAt("2031-03-10T14:56:00Z");
    expect(await league.score(ann)).toEqual({ points: 70, multiplied: 180, units: 3 });
  });
});

describe("stints", () => {
  test("earlier points keep their value when the multiplier changes", async () => {
    const league = await newLeague();
    const ann = await league.join({ multiplier: 2 });
    league.earn(ann, 100);
    await updateHardware(league.app, ADMIN, ann.hardware.id, { ...ann.hardware, multiplier: 5 });
    await league.earnAndPoll(ann, 10);
    expect(await league.member(ann)).toMatchObject({
      score: { points: 110, multiplied: 250 },
      estimated: false,
    });
  });

  test("a mover leaves their score behind and starts at zero, also on coming back", async () => {
    const league = await newLeague();
    const ann = await league.join();
    league.earn(ann, 100);
    await updateParticipant(league.app, ADMIN, ann.id, { teamId: (await league.team("Other")).id });
    league.earn(ann, 30);
    await updateParticipant(league.app, ADMIN, ann.id, { teamId: ann.team.id });
    const points = (members) => members.map((member) => member.score.points);
    expect(
      (await league.standings()).teams.map((team) => [
        team.score.points,
        points(team.members),
        points(team.retired),
      ]),
    ).toEqual([
      [100, [0], [100]],
      [30, [], [30]],
    ]);
  });

  test.each([
    ["old", { status: 500 }],
    ["new", { status: 500 }],
    ["old", { totals: { points: 0, units: 0 } }],
  ])("a passkey change is refused whole when the %s one gives %j", async (which, fault) => {
    const league = await newLeague();
    const ann = await league.join();
    const fresh = league.donor();
    league.upstream.fault = ({ passkey }) =>
      passkey === (which === "old" ? ann : fresh).passkey ? fault : undefined;
    const before = await league.dump();
    await expect(
      updateParticipant(league.app, ADMIN, ann.id, { ...fresh, displayName: "Renamed" }),
    ).rejects.toMatchObject({ code: "UPSTREAM_FAILED" });
    expect(await league.dump()).toEqual(before);
  });

  test("a reset restarts from zero, rounding included, and keeps the entries", async () => {
    const league = await newLeague();
    const ann = await league.join({ multiplier: 1.5 });
    await league.earnAndPoll(ann, 1);
    await resetStandings(league.app, ADMIN);
    await league.earnAndPoll(ann, 1);
    expect(await league.score(ann)).toEqual({ points: 1, multiplied: 2, units: 1 });
    expect(
      (await league.rows("select cause from entries order by id")).map((row) => row.cause),
    ).toEqual(["poll", "reset", "poll"]);
  });
});

describe("holds", () => {
  async function spiked() {
    const league = await newLeague();
    const ann = await league.join();
    await league.earnAndPoll(ann, 80_000_000, 50);
    return { league, ann, hold: (await league.questions("hold"))[0] };
  }

  test.each([
    ["accept", 80_000_300],
    ["discard", 300],
  ])("after “%s”, what was earned behind the hold counts too", async (decision, points) => {
    const { league, ann, hold } = await spiked();
    await league.earnAndPoll(ann, 300);
    expect((await league.score(ann)).points).toBe(0);
    const outcomes = await Promise.allSettled(
      [1, 2].map(() => answerQuestion(league.app, ADMIN, hold.id, decision)),
    );
    expect(outcomes.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
    expect((await league.score(ann)).points).toBe(points);
  });

  test("it lapses when the total falls back, but not on a zero", async () => {
    const { league, ann } = await spiked();
    league.upstream.set(ann, { points: 0, units: 0 });
    await league.poll();
    expect(await league.questions("hold")).toHaveLength(1);
    league.upstream.set(ann, { points: LIFETIME + 9, units: 101 });
    await league.poll();
    expect(await league.questions("hold")).toEqual([]);
    expect(await league.score(ann)).toEqual({ points: 9, multiplied: 9, units: 1 });
  });

  test("the thresholds are settings", async () => {
    const league = await newLeague();
    const ann = await league.join();
    await saveSiteSettings(league.app, ADMIN, { holdMinimumPoints: "100", holdPpdFactor: "0" });
    await league.earnAndPoll(ann, 101);
    expect(await league.questions("hold")).toHaveLength(1);
  });

  test("a total stuck below the mark is flagged, and counts again once re-anchored", async () => {
    const league = await newLeague();
    const ann = await league.join();
    await league.earnAndPoll(ann, -1000, 0);
    league.advance(180);
    expect(await league.questions()).toMatchObject([{ kind: "drop", amount: 1000 }]);
    await league.decide("drop", "reanchor");
    await league.earnAndPoll(ann, 25);
    expect((await league.score(ann)).points).toBe(25);
  });

  test("twice the PPD is flagged after three days, not two", async () => {
    const league = await newLeague();
    const ann = await league.join();
    const flagged = [];
    for (let day = 0; day < 3; day += 1) {
      await league.earnAndPoll(ann, 2_000_001);
      league.advance(24 * 60);
      flagged.push((await listFlags(league.app.db, league.now)).map((flag) => flag.kind));
    }
    expect(flagged).toEqual([[], [], ["over-performing"]]);
  });
});

describe("adjustments", () => {
  test("a double submit applies once, and the preview changes nothing", async () => {
    const league = await newLeague();
    const [ann, bo] = [await league.join({ multiplier: 2 }), await league.join()];
    await league.earnAndPoll(bo, 150);
    const input = {
      participantId: ann.id,
      month: "2031-03",
      mode: "set",
      points: "100",
      reason: "Lost WU",
      requestKey: "one",
    };
    expect((await previewAdjustment(league.app, input)).teams).toMatchObject([
      { rankBefore: 2, rankAfter: 1, after: 200 },
      { rankBefore: 1, rankAfter: 2 },
    ]);
    expect(
      (await Promise.all([league.adjust(ann, input), league.adjust(ann, input)])).sort(),
    ).toEqual(["applied", "repeated"]);
    expect(await league.score(ann)).toEqual({ points: 100, multiplied: 200, units: 0 });
    await expect(league.adjust(ann, { points: 1, reason: " " })).rejects.toThrow(
      "Reason is required",
    );
  });

  test("a score never shows below zero", async () => {
    const league = await newLeague();
    const ann = await league.join();
    await league.adjust(ann, { points: -50 });
    expect((await league.standings()).totals.multiplied).toBe(0);
    await league.earnAndPoll(ann, 80);
    expect((await league.score(ann)).points).toBe(30);
  });
});

describe("the database itself", () => {
  test.each([
    ["update entries set points = 1", "append-only"],
    ["delete from readings", "append-only"],
    ["truncate audit_events", "append-only"],
    ["update stints set multiplier = 9", "can only be ended"],
    [
      "insert into stints select 99, membership_id, identity_id, hardware_id, category_key, 1, started_at, started_at + interval '1 hour' from stints",
      "overlaps",
    ],
    [
      "insert into entries (at, recorded_at, points, multiplied, units, stint_id, cause) values (now(), now(), -1, -1, 0, 1, 'poll')",
      "entries_polls_only_add",
    ],
    ["update identities set ended_at = now()", "identities_passkey_erased"],
  ])("refuses: %s", async (statement, reason) => {
    const league = await newLeague();
    await league.earnAndPoll(await league.join(), 5);
    expect(describeError(await failureOf(league.rows(statement)))).toContain(reason);
  });

  test.each([
    ["update monthly_totals set multiplied = 6", "Monthly total"],
    ["delete from daily_totals", "Daily total"],
    ["update identities set mark_points = mark_points + 1", "The mark of"],
    ["update placings set rank = 2", "The placings of 2031-03"],
  ])("verify notices: %s", async (damage, problem) => {
    const league = await newLeague({ verify: false });
    await league.earnAndPoll(await league.join(), 5);
    await league.tickAt("2031-04-01T00:00:00Z");
    await league.rows(damage);
    expect((await verifyLedger(league.app))[0]).toContain(problem);
  });
});
