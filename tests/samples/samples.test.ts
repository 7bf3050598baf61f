import { readFileSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { connectV8 } from "@/cli/reporter/v8";
import { applyUpdate } from "@/cli/reporter/v8-update";
import { viewOfV8 } from "@/cli/reporter/v8-view";
import { count, formatCompact, formatNumber } from "@/lib/core/format";
import { listHardware } from "@/lib/league/hardware/queries";
import { isStuck, slotState } from "@/lib/rigs/activity";
import { isClearlyAnotherGpu } from "@/lib/rigs/gpu-match";
import { createRig } from "@/lib/rigs/tokens";
import { runNow } from "@/lib/site/scheduler/direct";
import { larsRow } from "@/lib/sources/fake-upstream";
import { startV7Client, startV8Client } from "../support/fah-clients";
import { ADMIN, asParticipant, LIFETIME } from "../support/league";
import { runCommand, startServer, until, visibleText } from "../support/server";
import { newLeague } from "../support/vitest";

const read = (name) => readFileSync(path.join(process.env.SAMPLES, name), "utf8");
const json = (name) => JSON.parse(read(name));

test("recorded Folding@home and LARS replies parse", async () => {
  const { app, upstream } = await newLeague();
  upstream.fault = ({ endpoint }) =>
    endpoint === "lars"
      ? undefined
      : { json: json(endpoint === "stats" ? "fah-user-stats-2021.json" : "fah-bonus-2021.json") };
  upstream.larsRows = [json("lars-row-2022-03.json")];
  expect((await app.stats.readTotals({ foldingName: "a", passkey: "b" })).value).toEqual({
    points: json("fah-user-stats-2021.json").earned,
    units: 512,
    unitRows: [512, expect.any(Number)],
  });
  expect((await app.lars.readFeed()).value.gpus).toMatchObject([
    {
      name: upstream.larsRows[0].fah_client_description,
      make: "NVIDIA",
      averagePpd: upstream.larsRows[0].ppd_average_overall,
      handicap: 1,
    },
  ]);
});

test("no real GPU description is taken for another card than itself", () => {
  const makes = { "0x1002": "AMD", "0x10de": "NVIDIA" };
  const supported = read("fah-GPUs-2020-04.txt")
    .split("\n")
    .map((line) => line.split(":"))
    .filter(([vendor, , , species]) => makes[vendor] && Number(species) > 0);
  expect(supported.length).toBeGreaterThan(100);
  expect(
    supported.filter(([vendor, , , , name]) =>
      isClearlyAnotherGpu(name, { name, make: makes[vendor] }),
    ),
  ).toEqual([]);
});

test("a published month, played hour by hour, gives every multiplier, score and rank", async () => {
  const published = json("published-month.json");
  const league = await newLeague({ now: "2031-03-03T00:00:00Z" });
  const members = published.teams.flatMap((team) => team.members);
  league.upstream.larsRows = [
    larsRow("Best", "Nvidia", published.bestPpd),
    ...members.map(({ name, make, averagePpd }) => larsRow(name, make, averagePpd)),
  ];
  await runNow(league.app, ADMIN, "lars");
  const hardware = new Map((await listHardware(league.app.db)).map((item) => [item.name, item]));
  expect(members.map(({ name }) => hardware.get(name).multiplier)).toEqual(
    members.map(({ multiplier }) => multiplier),
  );

  const people = [];
  for (const { name, members } of published.teams) {
    const team = await league.team(name);
    for (const member of members)
      people.push([
        member,
        await league.join({
          team,
          hardware: hardware.get(member.name),
          displayName: member.name,
          categoryKey: member.category,
          captain: member.captain,
        }),
      ]);
  }
  const HOURS = 14 * 24;
  for (let hour = 1; hour <= HOURS; hour += 1) {
    for (const [{ points, units }, person] of people)
      league.upstream.set(person, {
        points: LIFETIME + Math.floor((points * hour) / HOURS),
        units: 100 + Math.floor((units * hour) / HOURS),
      });
    await league.tickAt(Date.parse("2031-03-02T23:55:00Z") + hour * 3_600_000);
  }
  for (const [{ multipliedAdjustment }, person] of people)
    if (multipliedAdjustment)
      await league.adjust(person, { points: 0, multiplied: multipliedAdjustment });

  const scoreOf = ({ points, multipliedPoints, units }) => ({
    points,
    multiplied: multipliedPoints,
    units,
  });
  const { teams, totals } = await league.standings();
  expect(Object.values(totals)).toEqual(Object.values(published.totals));
  expect(teams).toMatchObject(
    published.teams.map((team) => ({
      name: team.name,
      rank: team.rank,
      score: scoreOf(team),
      members: team.members.map((member) => ({ displayName: member.name, score: scoreOf(member) })),
    })),
  );

  const server = await startServer(league);
  const [board, rosters] = [
    visibleText(await server.text("/standings")),
    visibleText(await server.text("/teams")),
  ];
  for (const { rank, name, multipliedPoints, points, units } of published.teams) {
    expect(board).toMatch(
      new RegExp(
        ` ${rank} ([▲▼]\\d+ )?${name} ${formatNumber(multipliedPoints)} .{0,50}?${formatNumber(points)} ${units} `,
      ),
    );
  }
  for (const { multiplier, points, units, multipliedPoints } of members) {
    expect(rosters).toContain(
      `×${multiplier.toFixed(2)} ${formatCompact(points)} raw · ${count(units, "WU")} ${formatNumber(multipliedPoints)} `,
    );
  }
});

test("the recorded v8 stream ends in exactly the recorded state, which is paused", async () => {
  const client = await startV8Client(() =>
    read("v8-stream.jsonl").trim().split("\n").concat('["end",true]'),
  );
  const finished = new Map();
  const connection = await connectV8({
    host: "127.0.0.1",
    port: client.port,
    onFinished: (unit) => finished.set(unit.assignedAt, unit.outcome),
  });
  await until(() => connection.state().end);
  client.stop();
  const { end, ...state } = connection.state();
  expect(state).toStrictEqual(json("v8-stream-final.json"));
  expect(connection.view(new Date()).slots).toMatchObject([
    { kind: "cpu", state: "paused", unit: { ppd: null } },
  ]);
  expect([...finished.values()]).toContain("credited");
});

test("in the recorded v8 stream, new units download before they fold, and no upload is stuck", () => {
  const [state, ...updates] = read("v8-stream.jsonl").trim().split("\n").map(JSON.parse);
  const states = [];
  const uploads = new Map();
  let now = new Date(0);
  for (const update of updates.filter(Array.isArray)) {
    applyUpdate(state, update);
    if (update[2] === "end_time") now = new Date(update[3]);
    const view = viewOfV8(state, now);
    const newest = view.slots[2] && slotState(view.slots[2]);
    if (newest && newest !== states.at(-1)) states.push(newest);
    for (const upload of view.uploads)
      uploads.set(JSON.stringify([upload.project, upload.run, upload.clone]), isStuck(upload));
  }
  expect(states).toEqual(["waiting", "downloading", "folding"]);
  expect([...uploads.values()]).toEqual([false, false]);
});

test("the v7 samples, cut at arbitrary bytes, show the right slots and units on the page", async () => {
  const league = await newLeague({ now: "2022-05-18T17:00:00Z" });
  const token = await createRig(league.app, asParticipant(await league.join()), {
    name: "Rig",
    isPublic: true,
  });
  const server = await startServer(league);
  const sizes = fc.sample(fc.integer({ min: 1, max: 23 }), { seed: 7, numRuns: 101 });
  let turn = 0;
  async function pageAfter(units) {
    const client = await startV7Client(
      { "slot-info": `\n${read("v7-two-gpus-slots.pyon")}`, "queue-info": `\n${units}` },
      { cut: () => sizes[turn++ % sizes.length] },
    );
    league.stops.push(client.stop);
    const outcome = await runCommand(
      league,
      ["report", "--site", server.url, "--client", "v7", "--port", `${client.port}`, "--once"],
      { FOLDING_LEAGUE_TOKEN: token },
    );
    expect(outcome.code, outcome.output).toBe(0);
    return visibleText(await server.text("/live"));
  }
  expect(await pageAfter(read("v7-two-gpus-units.pyon"))).toMatch(
    /Tesla T4\] Folding P18036 \(R1, C48, G99\) 77.5% PPD 1,131,449.*Tesla T4\] Folding P18041 \(R4, C8, G59\) 50.4% PPD 1,250,375/,
  );
  expect(await pageAfter(`PyON 1 units\n${read("v7-waiting-units.json")}\n---\n`)).toMatch(
    /T4\] Waiting for work .*9 tries have failed. Next try in 44 min.*P11777 \(R0, C17250, G0\) 72.5%.*Deadline 773 d 3 h ago/,
  );
  expect(await server.text("/live")).toContain('title="5 Apr 2020, 13:21 UTC"');
});
