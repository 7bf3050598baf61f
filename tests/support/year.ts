import { createHash } from "node:crypto";
import { listHardware } from "@/lib/league/hardware/queries";
import { answerQuestion } from "@/lib/review/questions/decide";
import { runNow } from "@/lib/site/scheduler/direct";
import { larsRow } from "@/lib/sources/fake-upstream";
import { ADMIN, LIFETIME, passkeyOf } from "./league";

const HOUR = 3_600_000;
const time = (text) => Date.parse(`${text}Z`);
const within = (now, from, hours) => now >= time(from) && now < time(from) + hours * HOUR;
const chance = (...words) =>
  createHash("md5").update(`seed 7 ${words}`).digest().readUInt32BE() / 2 ** 32;

const START = time("2031-01-02T12:00");
const END = time("2032-01-04T00:00");
export const NAMES = ["ann", "bo", "cy", "di"];
export const SPIKE = 900_000_000;
const SPIKE_AT = time("2031-05-14T11:00");
const DELAY_FROM = "2031-02-10T06:00";

/** The months whose opening or close meets an outage. */
export const TOUCHED = ["2031-03", "2031-04", "2031-08", "2031-09", "2031-11"];
const siteIsDown = (now) =>
  within(now, "2031-03-30T10:00", 120) || within(now, "2031-06-10T00:00", 72);
const upstreamIsDown = (now) =>
  within(now, "2031-08-31T20:00", 60) || within(now, "2031-11-30T22:00", 5);

/** A WU lands at half past every even hour. */
export function trueTotals(name, now) {
  const units = Math.floor((now - START + 1.5 * HOUR) / (2 * HOUR));
  return {
    points: LIFETIME + units * (40_001 + 7919 * NAMES.indexOf(name)) + Math.floor(units / 5),
    units: 100 + units,
  };
}

function nearBoundary(now) {
  const date = new Date(now + 2 * HOUR);
  return [1, 3].includes(date.getUTCDate()) && date.getUTCHours() < 4;
}

/**
 * When the timer or the cron gets to run: hourly around boundaries and faults, and otherwise every
 * eighth day, which keeps the test quick.
 */
function* ticks() {
  for (let hour = START; hour < END; hour += HOUR) {
    const poll = hour + 55 * 60_000;
    const isBusy = within(poll, DELAY_FROM, 14) || Math.abs(poll - SPIKE_AT) < 3 * HOUR;
    if (nearBoundary(hour) && hour % (24 * HOUR) === 0) yield hour;
    if (
      isBusy ||
      hour % (8 * 24 * HOUR) === 12 * HOUR ||
      (nearBoundary(poll) && hour % (24 * HOUR) !== 22 * HOUR && hour % (24 * HOUR) !== HOUR)
    )
      yield poll;
  }
}

/** A function of time and name alone, so that a repeated request meets the same fault. */
function faultAt(now, { endpoint, foldingName }) {
  if (upstreamIsDown(now)) return { status: 503 };
  if (endpoint === "lars" || nearBoundary(now) || Math.abs(now - SPIKE_AT) < 3 * HOUR)
    return undefined;
  if (within(now, DELAY_FROM, 12)) return { totals: trueTotals(foldingName, time(DELAY_FROM)) };
  const faults = [
    { status: 429 },
    "html",
    "disconnect",
    { totals: { points: 0, units: 0 } },
    { totals: { points: 90 * LIFETIME, units: 99_999 } },
  ];
  return faults[Math.floor(chance(now, foldingName) * 20)];
}

/** Plays 2031. `tick` gets a freshly restarted app now and then, and runs what is due. */
export async function playYear(league, { faults, tick }) {
  const { upstream } = league;
  const now = () => league.now.getTime();
  const setFeed = () =>
    (upstream.larsRows = NAMES.map((name, index) =>
      larsRow(name, "Nvidia", 900_000 - index * 101_000 - league.now.getUTCMonth() * 7001),
    ));
  upstream.fallback = ({ foldingName }) => {
    const totals = trueTotals(foldingName, now());
    return faults && foldingName === "ann" && now() >= SPIKE_AT
      ? { ...totals, points: totals.points + SPIKE }
      : totals;
  };
  league.setTime(START);
  setFeed();
  await runNow(league.app, ADMIN, "lars");
  const teams = [await league.team("One"), await league.team("Two")];
  for (const [index, hardware] of (await listHardware(league.app.db)).entries()) {
    const credentials = { foldingName: hardware.name, passkey: passkeyOf(hardware.name) };
    await league.join({
      credentials,
      hardware,
      team: teams[index % 2],
      categoryKey: index < 2 ? "WILDCARD" : "NVIDIA_GPU",
    });
  }
  if (faults) upstream.fault = (request) => faultAt(now(), request);

  let app = league.app;
  for (const moment of ticks()) {
    if (faults && siteIsDown(moment)) continue;
    if (faults && chance(moment, "restart") < 0.02) app = league.newInstance();
    league.setTime(moment);
    setFeed();
    await tick(app);
    if (Math.floor(moment / HOUR) === SPIKE_AT / HOUR + 2) {
      for (const { id, figure } of await league.questions("hold"))
        if (figure === "points") await answerQuestion(app, ADMIN, id, "discard");
    }
  }
  upstream.fault = () => undefined;
  league.setTime(END + 55 * 60_000);
  await tick(app);
}
