import { importSignUps } from "@/lib/events/entrants/import-sheet";
import { HOUR, PlayedEvent, TEAM } from "./events";
import { ADMIN } from "./league";
import { seeded } from "./random";

// A 36-day event whose every WU is known, and an upstream that shows them as badly as the real one.

const DAY = 24 * HOUR;
const START = Date.parse("2031-11-01T00:00:00Z");
const END = START + 36 * DAY;
const UNREAD_DAY = START + 17 * DAY;
const MINIMUMS = { minDays: 30, minPoints: 1_000_000, minUnits: 50 };
const OUTAGES = [
  [START - 3 * HOUR, START + 4 * HOUR, { status: 503 }],
  [START + 9.4 * DAY, START + 9.5 * DAY, "short"],
  [UNREAD_DAY, UNREAD_DAY + DAY, "cut"],
  [END - 4 * HOUR, END + 5 * HOUR, "html"],
];
/** Between these, a WU and the file that shows it fall on the same day and the same side of an end. */
const SAFE_HOURS = [6.5, 18.5];

/** A farm earns evenly round the clock, outages included. The others return single WUs. */
function newFolder(random, index) {
  const name = [`folder_${index}`, `Folder ${index}`, `${index}`, `földer\t${index}`][
    index % 97 < 4 ? index % 97 : 0
  ];
  const isNewcomer = index % 16 === 5;
  const lifetime = isNewcomer
    ? { points: 0, units: 0 }
    : { points: Math.round(1e4 * 1e6 ** random()), units: 1 + index };
  if (index % 250 === 0)
    return { name, lifetime, perHour: Math.round(random.between(2e4, 2e6)), units: [] };
  // Keen ones are close to each minimum, on either side.
  const isKeen = index % 50 === 5;
  const share = isKeen ? random.between(0.72, 0.95) : 0.035;
  const size = isKeen ? random.between(12_000, 30_000) : 1000 * 3000 ** random();
  const units = [];
  for (let day = START - 2 * DAY; day < END + DAY; day += DAY)
    for (let count = random() < share ? 1 + Number(random() < 0.85) : 0; count > 0; count -= 1)
      units.push({
        at: day + random.between(...SAFE_HOURS) * HOUR,
        points: Math.round(size * random.between(0.8, 1.2)),
      });
  // For some, it is the day without a reading that decides.
  const rests = ({ at }) => index % 100 === 5 && at - (at % DAY) === UNREAD_DAY;
  return { name, lifetime, perHour: 0, units: units.filter((unit) => !rests(unit)) };
}

function totalsAt({ lifetime, perHour, units }, time) {
  const hours = perHour && (time - START + 3 * DAY) / HOUR;
  const done = units.filter(({ at }) => at <= time);
  return {
    points: done.reduce(
      (sum, { points }) => sum + points,
      lifetime.points + Math.floor(perHour * hours),
    ),
    units: lifetime.units + Math.floor(3 * hours) + done.length,
  };
}

function truthOf(folder) {
  const [before, after] = [totalsAt(folder, START), totalsAt(folder, END)];
  const [points, units] = [after.points - before.points, after.units - before.units];
  const days = new Set(
    folder.units.filter(({ at }) => at >= START && at < END).map(({ at }) => at - (at % DAY)),
  );
  const activeDays = folder.perHour ? 36 : days.size;
  const counted = folder.perHour ? 36 : days.add(UNREAD_DAY).size;
  const qualified =
    counted >= MINIMUMS.minDays && points >= MINIMUMS.minPoints && units >= MINIMUMS.minUnits;
  return { name: folder.name, points, units, activeDays, qualified, isFarm: folder.perHour > 0 };
}

/** With `everyFile` off, the site is up only twice a day, and around the outages over the ends. */
function isSiteUp(at, everyFile) {
  const hour = (at % DAY) / HOUR;
  const isNearEnd = [START, END].some((end) => Math.abs(at - end) < 7 * HOUR);
  const endsOutage = at >= UNREAD_DAY + DAY && at < UNREAD_DAY + DAY + 1.01 * HOUR;
  return everyFile || isNearEnd || endsOutage || (hour >= 10.5 && hour < 11.51) || hour >= 22.99;
}

/** Plays it on a site whose jobs `tick` runs. Returns the event, and what each entrant really earned. */
export async function playFoldingMonth(league, { tick, entrants = 5000, everyFile = false }) {
  const random = seeded(16);
  // The last tenth fold for the team, but never sign up.
  const folders = Array.from({ length: entrants * 1.1 }, (_, index) => newFolder(random, index));
  league.setTime(START - DAY);
  const times = { startsAt: new Date(START).toJSON(), endsAt: new Date(END).toJSON() };
  const event = await PlayedEvent.create(league, { entry: "sign-up", ...times, ...MINIMUMS });
  const signed = folders
    .slice(0, entrants)
    .filter(({ name, lifetime }) => lifetime.points > 0 || !name.includes("\t"));
  const signUp = (some) =>
    importSignUps(
      league.app,
      ADMIN,
      event.id,
      some.map(({ name }, line) => ({
        line,
        name: name.replace("\t", " "),
        group: "",
        contact: "",
      })),
    );
  const [early, late] = [
    signed.slice(11),
    signed.slice(0, 11).filter(({ name }) => !name.includes("\t")),
  ];
  const truth = [...early, ...late].map(truthOf);

  for (
    let at = START - DAY + 1_234_000;
    at < END + 8 * HOUR;
    at += 1000 * Math.round(random.between(3606, 3613))
  ) {
    if (!isSiteUp(at, everyFile)) continue;
    for (const folder of folders) {
      const totals = totalsAt(folder, at);
      if (totals.units > 0) event.file.set(TEAM, folder.name, totals);
    }
    event.file.publish(new Date(at), `folder_8\t77\t1\t${TEAM}\nfolder_9\t${at}\t1\t1\n`);
    event.file.fault = OUTAGES.find(([from, until]) => at >= from && at < until)?.[2];
    league.setTime(at + 4 * 60_000);
    await tick();
    if (early.length > 0) await signUp(early.splice(0));
    if (at > START + 30 * DAY) for (const { name } of late.splice(0)) await event.signUp(name);
  }
  return { event, truth };
}

/** Those whose standing is not what they earned. A farm's share of an outage may be rounded the other way. */
export async function differences({ event, truth }) {
  const rows = new Map((await event.rows()).map((row) => [row.name, row]));
  return truth.flatMap((earned) => {
    const row = rows.get(earned.name);
    const isClose = (figure) => Math.abs(row[figure] - earned[figure]) <= (earned.isFarm ? 2 : 0);
    const isRight =
      row &&
      isClose("points") &&
      isClose("units") &&
      row.activeDays === earned.activeDays &&
      row.qualified === earned.qualified;
    return isRight ? [] : { earned, row };
  });
}
