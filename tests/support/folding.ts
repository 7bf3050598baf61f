import { LIFETIME, passkeyOf } from "./league";

const HOUR = 3_600_000;
export const utc = (text) => Date.parse(`${text.includes("T") ? text : `${text}T00:00`}Z`);

/** The times after `from`, up to `to`, at which a poll is due with months that open on these days. */
export function pollTimes(from, to, days = [1, 3]) {
  const times = [];
  for (let hour = Math.floor(from / HOUR) * HOUR; hour <= to; hour += HOUR) {
    if (hour % (24 * HOUR) === 0 && days.includes(new Date(hour).getUTCDate())) times.push(hour);
    times.push(hour + 55 * 60_000);
  }
  return times.filter((time) => time > from && time <= to);
}

/** Lets the timer run at every poll until then. */
export async function runUntil(league, to) {
  for (const time of pollTimes(league.now.getTime(), utc(to))) await league.tickAt(time);
  league.setTime(utc(to));
}

/** A card that finishes a WU at half past each hour. Gives its lifetime totals at a time. */
export function card(ppd, from, to = "2099-01-01") {
  return (time) => {
    const units = Math.max(0, Math.floor((Math.min(time, utc(to)) - utc(from)) / HOUR + 0.5));
    return { points: LIFETIME + Math.round((units * ppd) / 24), units: 100 + units };
  };
}

/** A name + passkey whose totals upstream takes from a function of the time. */
export function scripted(league, foldingName, totalsAt, passkey = passkeyOf(foldingName)) {
  const others = league.upstream.fallback;
  league.upstream.fallback = (asked) =>
    asked.passkey === passkey ? totalsAt(league.now.getTime()) : others(asked);
  return { foldingName, passkey };
}

/** Joins on hardware of this PPD. */
export async function joinScripted(league, name, totalsAt, { ppd, multiplier = 1, ...rest }) {
  const hardware = await league.hardware({ averagePpd: ppd, multiplier });
  return league.join({ name, hardware, credentials: scripted(league, name, totalsAt), ...rest });
}

export const during = (time, from, to) => time >= utc(from) && time < utc(to);
