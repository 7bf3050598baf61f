import { publishDraw } from "@/lib/events/draws/publish";
import { saveSeries } from "@/lib/events/series/edit";
import { HOUR, PlayedEvent } from "./events";
import { ADMIN } from "./league";

/** The contacts of the first and the second sign-up as Dee. No public page may show them. */
export const CONTACTS = ["dee@private.example", "rival@private.example"];

/**
 * Takes about eight hours of the league's clock. Series 1 holds event 1, which has closed with a
 * ruling and a draw, and event 2, which is running, with groups, contacts, a hold and a claim.
 * Entrants 1 to 4 are in the first, and 5 to 7 in the second.
 */
export async function fillEvents(league) {
  const { app } = league;
  const hour = (hours) => new Date((Math.ceil(league.now / HOUR) + hours) * HOUR).toISOString();
  const series = await saveSeries(app, ADMIN, { name: "Grand Tour", scale: "10, 6, 4" });
  const closed = await PlayedEvent.create(league, {
    name: "Sprint",
    startsAt: hour(1),
    endsAt: hour(3),
    minPoints: 1000,
    tiers: "Silver: 1,000\nGold: 5,000",
    seriesId: series.id,
  });
  const running = await PlayedEvent.create(league, {
    name: "Marathon",
    description: "Fold **all month**.",
    zone: "Europe/Berlin",
    startsAt: hour(1),
    endsAt: hour(30 * 24),
    entry: "sign-up",
    groups: "East\nWest",
    grouping: "chosen",
    minDays: 20,
    goal: 1_000_000,
    seriesId: series.id,
  });
  closed.donors("Dee", "Eli", "Fay", "Gus");
  await closed.fileAt(Date.parse(hour(0)) + HOUR / 6);
  await closed.nextFile();
  await closed.nextFile({ Dee: 6000, Eli: 2000, Fay: 1500, Gus: 500 });
  await closed.nextFile({ Dee: 100 });
  await closed.rule("Fay", "correction", { points: 25, reason: "A lost WU" });
  await closed.nextFile();
  await publishDraw(app, ADMIN, closed.id, { prizes1: 1, prizes2: 1 });

  await running.signUp("Dee", { group: "East", contact: CONTACTS[0] });
  for (const name of ["Eli", "Newcomer"]) await running.signUp(name, { group: "West" });
  await running.signUp("Dee", { group: "West", contact: CONTACTS[1] });
  await running.nextFile();
  running.earn("Eli", 3e9, 0);
  await running.nextFile({ Dee: 300 });
  return { series, closed, running };
}
