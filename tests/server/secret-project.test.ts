import { expect, test } from "vitest";
import { giveRigToken } from "@/lib/events/entrants/rigs";
import { saveSeries } from "@/lib/events/series/edit";
import { receiveSnapshot } from "@/lib/rigs/receive";
import { boincSnapshot, RUNNING } from "../support/boinc-client";
import { boincEvent, creditAt, startProject } from "../support/boinc-events";
import { ADMIN } from "../support/league";
import { startServer, visibleText } from "../support/server";
import { newLeague } from "../support/vitest";

const SECRET = /comet|Night Owls/i;

test("no public response names a secret project until its time, and a BOINC event speaks of credit", async () => {
  const league = await newLeague();
  const { app } = league;
  const project = startProject(league, "Comet@home", "Ann");
  const series = await saveSeries(app, ADMIN, { name: "Triple", scale: "5, 3" });
  const event = await boincEvent(league, project, {
    ...{ name: "Sprint", entry: "sign-up", seriesId: series.id, secretUntil: "2031-03-11T00:57Z" },
    ...{ goal: 20, minPoints: 50, minDays: 2, tiers: "Gold: 99" },
  });
  await creditAt(league, project, "11T00:00");
  const { entrantId } = await event.signUp("Ann");
  await creditAt(league, project, "11T00:55", { 1: 10 });
  const snapshot = boincSnapshot({ now: league.now, tasks: [RUNNING] });
  snapshot.boinc.running[0].project = project.name;
  const token = await giveRigToken(app, ADMIN, entrantId, { name: "Desk", isPublic: true });
  await receiveSnapshot(app, token, Response.json(snapshot).body);

  const server = await startServer(league);
  const [home, entrant] = [`/events/${event.id}`, `/events/${event.id}/entrants/${entrantId}`];
  const pages = [entrant, ...["", "/about", "/news", "/join", "/share"].map((page) => home + page)];
  const listings = ["/events", "/series/1", "/api/v1/series/1", `${home}/feed.atom`];
  for (const path of [
    ...[...pages, ...listings, "/", "/live", "/feed", "/feed.atom", "/sitemap.xml", "/api/health"],
    ...[`${home}/standings.csv`, `${entrant}/badge.svg`, `${entrant}/position.json`],
    `/series/1/entrants/${entrantId}/position.json`,
  ]) {
    const response = await server.get(path, { redirect: "follow" });
    expect(response.status, path).toBe(200);
    expect(await response.text(), path).not.toMatch(SECRET);
  }
  expect(await server.text(`${home}/entrants/99`)).not.toMatch(SECRET);

  league.advance(2);
  for (const path of [entrant, home, `${home}/news`, ...listings])
    expect(await server.text(path), path).toMatch(SECRET);
  expect(visibleText(await server.text("/series/1"))).toMatch("Sprint +5 so far");
  expect(visibleText(await server.text("/series/1?q=aN"))).toMatch("Sprint +5 so far");
  expect(visibleText(await server.text("/series/1?q=Bo"))).toMatch(
    "Nobody with that in their name",
  );
  for (const path of pages) {
    const [main] = /<main.*<\/main>/s.exec(await server.text(path));
    expect(visibleText(main), path).not.toMatch(
      /\b(points?|WUs?|work units?|Folding@home|Folding name|folders?|PPD)\b/i,
    );
  }
});
