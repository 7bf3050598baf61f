import { expect, test } from "vitest";
import { listCategories } from "@/lib/league/categories/queries";
import { updateCategory } from "@/lib/league/categories/edit";
import { updateParticipant } from "@/lib/league/participants/edit";
import { updateScale } from "@/lib/standings/championship/scale";
import { listTopTeams } from "@/lib/standings/championship/top-teams";
import { apiClient } from "@/tests/support/api";
import { ADMIN, asParticipant } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

test("a year's table follows ties, movers, categories, corrections and the organiser's points", async () => {
  const env = { COMPETITION_START_DAY: "1", ENABLE_LARS_HARDWARE_UPDATE: "false" };
  const league = await newLeague({ now: "2031-10-31T20:00:00Z", env });
  const { app } = league;
  const people = [];
  for (const name of ["Ann", "Bo", "Cy"])
    people.push(await league.join({ name, team: await league.team(name[0]) }));
  const [ann, bo, cy] = people;
  const api = apiClient(app);
  const table = async (query = "") =>
    (await api.get(`/championship${query}`)).rows.map(
      ({ rank, name, points, months }) =>
        `${rank} ${name} ${points} = ${months.map((month) => (month.pending ? `(${month.points})` : month.points)).join(" ")}`,
    );
  async function play(until, ...gains) {
    gains.forEach((points, index) => points && league.earn(people[index], points));
    await league.tickAt(`${until}T00:00:00Z`);
  }

  await play("2031-11-01", 100, 100, 0);
  await updateParticipant(app, ADMIN, bo.id, { teamId: cy.team.id, categoryKey: "NVIDIA_GPU" });
  const wildcard = (await listCategories(app.db)).find(({ key }) => key === "WILDCARD");
  await updateCategory(app, ADMIN, { ...wildcard, name: "Anything" });
  await play("2031-12-01", 100, 60, 50);
  await play("2031-12-02", 0, 0, 10);
  expect(await table()).toEqual(["1 A 43 = 25 18", "2 C 25 = 25 (25)", "2 B 25 = 25"]);
  expect(await table("?category=WILDCARD")).toEqual([
    "1 Ann 50 = 25 25",
    "2 Bo 25 = 25",
    "3 Cy 18 = 18 (25)",
  ]);
  expect(await table("?category=NVIDIA_GPU")).toEqual(["1 Bo 25 = 25"]);

  await league.adjust(ann, { month: "2031-10", mode: "subtract", points: 1 });
  expect(await listTopTeams(app.db, 2031)).toMatchObject([
    { name: "A", rank: 1, points: 36 },
    { name: "B", rank: 2, points: 25 },
    { name: "C", rank: 2, points: 25 },
  ]);

  await updateScale(app, ADMIN, { scale: "10, 6 4" });
  await play("2032-01-01");
  await updateScale(app, ADMIN, { scale: "3,1" });
  expect(await table("?year=2031&limit=1")).toEqual(["1 C 20 = 10 10"]);
  expect(await api.get("/championship")).toMatchObject({ year: 2032, scale: [3, 1], rows: [] });
  await updateScale(app, ADMIN, { scale: "3,1", pastYears: "on" });
  expect(await table("?year=2031&limit=1")).toEqual(["1 C 6 = 3 3"]);

  for (const scale of ["", "a", "2.5", "-1", "1, 2", "5, 0", "1001", "1,".repeat(51), undefined])
    await expect(updateScale(app, ADMIN, { scale })).rejects.toMatchObject({ code: "INVALID" });
  await expect(updateScale(app, asParticipant(ann), { scale: "1" })).rejects.toThrow("admin");
  const statusOf = async (query) => (await api.call("GET", `/championship?${query}`)).status;
  expect([await statusOf("year=2020"), await statusOf("category=X")]).toEqual([404, 400]);
});
